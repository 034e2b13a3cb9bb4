import { once } from 'node:events';
import { delimiter } from 'node:path';
import spawn from 'cross-spawn';
import { withUpperCaseDrive } from '../../common/files/folders';
import { codeOf, InputError, messageOf } from '../../common/model/input-error';
import { nodeOptionsFor } from '../../common/runs/node-options';
import { PLAN_VARIABLE, RUN_ID_VARIABLE, type RunPlan } from '../../common/runs/run-plan';
import { relaySignals } from './relay-signals';

const NO_SUCH_COMMAND = 'no such command';
/** The commands of cmd.exe that can start a program. */
const CMD_BUILTINS = /^(call|for|if|start)$/i;

/**
 * Runs a command with the preload in every Node process that it starts, and waits for its end.
 * On Windows each path that modules are found from gets an upper-case drive: Vitest started in
 * `c:\app` loads itself twice, and fails every test.
 */
export async function runProgram(
  [executable = '', ...args]: string[],
  plan: RunPlan,
): Promise<{ code: number | null; signal: NodeJS.Signals | null }> {
  if (isUnknownToWindows(executable)) throw cannotRun(executable, NO_SUCH_COMMAND);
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
    throw cannotRun(executable, codeOf(error) === 'ENOENT' ? NO_SUCH_COMMAND : messageOf(error));
  } finally {
    stopRelaying();
  }
}

function cannotRun(executable: string, cause: string): InputError {
  return new InputError(`Cannot run ${executable}: ${cause}.`);
}

/** cross-spawn leaves a command that it cannot find to cmd.exe, whose failure looks like any other. */
function isUnknownToWindows(executable: string): boolean {
  if (process.platform !== 'win32' || CMD_BUILTINS.test(executable)) return false;
  // Its search is exported but has no type. The version is pinned, and a Windows test covers this.
  const { _parse } = spawn as unknown as { _parse: (command: string) => { file?: string } };
  return !_parse(executable).file;
}

function environmentFor(plan: RunPlan, args: string[]): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = {
    ...process.env,
    NODE_OPTIONS: nodeOptionsFor(plan, args),
    [PLAN_VARIABLE]: JSON.stringify(plan),
    [RUN_ID_VARIABLE]: undefined,
  };
  // Windows spells it `Path`, and npm puts the project's own tools in it.
  for (const name of Object.keys(env).filter((key) => key.toUpperCase() === 'PATH')) {
    env[name] = env[name]?.split(delimiter).map(withUpperCaseDrive).join(delimiter);
  }
  return env;
}
