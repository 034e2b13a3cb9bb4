import { once } from 'node:events';
import { delimiter } from 'node:path';
import spawn from 'cross-spawn';
import { withUpperCaseDrive } from '../../common/files/folders';
import { codeOf, InputError, messageOf } from '../../common/model/input-error';
import { nodeOptionsFor } from '../../common/runs/node-options';
import { PLAN_VARIABLE, RUN_ID_VARIABLE, type RunPlan } from '../../common/runs/run-plan';
import { relaySignals } from './relay-signals';

const NO_SUCH_COMMAND = 'no such command';
/** The built-in commands of cmd.exe that can start a program. They are not files on the PATH. */
const CMD_BUILTINS = /^(call|for|if|start)$/i;

/** One of the two is null. */
export interface ProgramExit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

/**
 * Runs a command with our preload in every Node process that it starts, and waits for it to end.
 *
 * On Windows, every path from which Node finds modules gets an upper-case drive letter. Otherwise a
 * Vitest that is started in `c:\app` loads itself twice, and fails every test.
 */
export async function runProgram(
  [executable = '', ...args]: string[],
  plan: RunPlan,
): Promise<ProgramExit> {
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

/**
 * If cross-spawn cannot find a command, it passes the command to cmd.exe, whose exit code does not
 * tell a missing command from a failed one. So we check beforehand.
 */
function isUnknownToWindows(executable: string): boolean {
  if (process.platform !== 'win32' || CMD_BUILTINS.test(executable)) return false;
  // `_parse` is exported but undocumented. The version is pinned, and a Windows test covers this.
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
  // npm puts the project's own tools on the PATH, so its drives matter too. Windows spells it
  // `Path`.
  for (const name of Object.keys(env).filter((key) => key.toUpperCase() === 'PATH')) {
    env[name] = env[name]?.split(delimiter).map(withUpperCaseDrive).join(delimiter);
  }
  return env;
}
