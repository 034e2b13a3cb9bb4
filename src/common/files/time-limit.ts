import { createContext, Script } from 'node:vm';

const MAX_MS = 1000;

let sandbox: { work?: unknown } | undefined;
let runWork: Script | undefined;

/**
 * Runs `work`, and throws if it takes more than a second. It is called from a `vm` script, because
 * that script's timeout is the only thing that can interrupt a regular expression.
 */
export function withTimeLimit<T>(work: () => T): T {
  sandbox ??= createContext({});
  runWork ??= new Script('work()');
  sandbox.work = work;
  return runWork.runInContext(sandbox, { timeout: MAX_MS }) as T;
}
