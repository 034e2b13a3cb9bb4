import { createContext, Script } from 'node:vm';

const MAX_MS = 1000;

let sandbox: { work?: unknown } | undefined;
let runWork: Script | undefined;

/** Throws if `work` takes a second. Only a script's time limit can interrupt a regular expression. */
export function withTimeLimit<T>(work: () => T): T {
  (sandbox ??= createContext({})).work = work;
  return (runWork ??= new Script('work()')).runInContext(sandbox, { timeout: MAX_MS }) as T;
}
