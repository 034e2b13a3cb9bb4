import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { promisify } from 'node:util';
import { InputError } from '../../common/model/input-error';
import { abbreviate } from '../../common/model/text';

const OLDEST_NODE = { major: 20, minor: 6 };
const ADVICE = `Install Node ${OLDEST_NODE.major}.${OLDEST_NODE.minor} or later, or set "typetrace.nodePath".`;
const MAX_QUOTED_LENGTH = 300;

/**
 * Throws an `InputError` unless the executable `node` starts and is new enough. It is started in
 * the run's folder, since version managers such as Volta, asdf and mise choose the version by
 * folder.
 */
export async function checkNode(node: string, folder: string): Promise<void> {
  if (!existsSync(folder)) throw new InputError(`The folder to run in, ${folder}, is gone.`);
  const output = await versionOutput(node, folder);
  // The version may be on any line, as a version manager may first say that it is installing Node.
  const match = /^v(\d+)\.(\d+)\S*/m.exec(output);
  if (!match) throw new InputError(`"${node}" does not give a version of Node. ${ADVICE}`);
  const [version, major, minor] = match;
  if (isTooOld(Number(major), Number(minor))) {
    throw new InputError(`"${node}" is Node ${version}. ${ADVICE}`);
  }
}

async function versionOutput(node: string, folder: string): Promise<string> {
  const { stdout } = await promisify(execFile)(node, ['--version'], { cwd: folder }).catch(
    (error: { stderr?: string }) => {
      const stderr = error.stderr?.trim();
      const quote = stderr ? ` It says: ${abbreviate(stderr, MAX_QUOTED_LENGTH)}` : '';
      throw new InputError(`Cannot start "${node}". ${ADVICE}${quote}`);
    },
  );
  return stdout;
}

function isTooOld(major: number, minor: number): boolean {
  return major === OLDEST_NODE.major ? minor < OLDEST_NODE.minor : major < OLDEST_NODE.major;
}
