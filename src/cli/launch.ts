import { once } from 'node:events';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import spawn from 'cross-spawn';
import { codeOf, InputError, messageOf } from '../model/input-error';
import { PLAN_VARIABLE, RUN_ID_VARIABLE, type RunPlan } from '../runs/run-plan';

const FORWARDED: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];

/** Runs a command with the preload in every Node process that it starts, and waits for its end. */
export async function runProgram(
  [executable = '', ...args]: string[],
  plan: RunPlan,
): Promise<{ code: number | null; signal: NodeJS.Signals | null }> {
  const preload = `--require ${JSON.stringify(join(__dirname, 'preload.js'))}`;
  const inherited = (process.env.NODE_OPTIONS ?? '').replace(preload, '');
  const env = {
    ...process.env,
    NODE_OPTIONS: `${preload} ${inherited}`.trim(),
    [PLAN_VARIABLE]: JSON.stringify(plan),
    [RUN_ID_VARIABLE]: undefined,
  };
  const child = spawn(executable, args, { stdio: 'inherit', env });
  const hasTerminal = [0, 1, 2].some((fd) => isatty(fd));
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal has sent its keys' signals to the program already.
    if (!hasTerminal || (signal !== 'SIGINT' && signal !== 'SIGQUIT')) child.kill(signal);
  };
  for (const signal of FORWARDED) process.on(signal, forward);
  try {
    const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null];
    return { code, signal };
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'no such command' : messageOf(error);
    throw new InputError(`Cannot run ${executable}: ${cause}.`);
  } finally {
    for (const signal of FORWARDED) process.off(signal, forward);
  }
}
