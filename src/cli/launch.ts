import { once } from 'node:events';
import { delimiter } from 'node:path';
import spawn from 'cross-spawn';
import { withUpperCaseDrive } from '../files/folders';
import { codeOf, InputError, messageOf } from '../model/input-error';
import { nodeOptionsFor } from '../runs/node-options';
import { PLAN_VARIABLE, RUN_ID_VARIABLE, type RunPlan } from '../runs/run-plan';
import { relaySignals } from './relay-signals';

/**
 * Runs a command with the preload in every Node process that it starts, and waits for its end.
 * On Windows each path that modules are found from gets an upper-case drive: Vitest started in
 * `c:\app` loads itself twice, and fails every test.
 */
export async function runProgram(
  [executable = '', ...args]: string[],
  plan: RunPlan,
): Promise<{ code: number | null; signal: NodeJS.Signals | null }> {
  const runsScript = executable === process.execPath;
  const words = args.map((word, i) => (runsScript && i === 0 ? withUpperCaseDrive(word) : word));
  const child = spawn(withUpperCaseDrive(executable), words, {
    stdio: 'inherit',
    cwd: process.platform === 'win32' ? withUpperCaseDrive(process.cwd()) : undefined,
    env: environmentFor(plan, args),
  });
  const stopRelaying = relaySignals(child);
  try {
    const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null];
    return { code, signal };
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'no such command' : messageOf(error);
    throw new InputError(`Cannot run ${executable}: ${cause}.`);
  } finally {
    stopRelaying();
  }
}

function environmentFor(plan: RunPlan, args: string[]): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = {
    ...process.env,
    NODE_OPTIONS: nodeOptionsFor(plan, args),
    [PLAN_VARIABLE]: JSON.stringify({ ...plan, root: withUpperCaseDrive(plan.root) }),
    [RUN_ID_VARIABLE]: undefined,
  };
  // Windows spells it `Path`, and npm puts the project's own tools in it.
  for (const name of Object.keys(env).filter((key) => key.toUpperCase() === 'PATH')) {
    env[name] = env[name]?.split(delimiter).map(withUpperCaseDrive).join(delimiter);
  }
  return env;
}
