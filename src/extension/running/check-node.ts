import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { promisify } from 'node:util';
import { InputError } from '../../common/model/input-error';
import { abbreviate } from '../../common/model/text';

const OLDEST_NODE = [20, 6] as const;

/** Asked in `folder`, since Volta, asdf and mise choose the version of Node by the folder. */
export async function checkNode(node: string, folder: string): Promise<void> {
  if (!existsSync(folder)) throw new InputError(`The folder to run in, ${folder}, is gone.`);
  const advice = `Install Node ${OLDEST_NODE.join('.')} or later, or set "typetrace.nodePath".`;
  const { stdout } = await promisify(execFile)(node, ['--version'], { cwd: folder }).catch(
    ({ stderr = '' }: { stderr?: string }) => {
      const said = stderr.trim() && ` It says: ${abbreviate(stderr.trim(), 300)}`;
      throw new InputError(`Cannot start "${node}". ${advice}${said}`);
    },
  );
  // A version manager may first say that it is installing one.
  const [version, major, minor] = /^v(\d+)\.(\d+)\S*/m.exec(stdout) ?? [];
  if (!version) throw new InputError(`"${node}" does not give a version of Node. ${advice}`);
  if ((Number(major) - OLDEST_NODE[0] || Number(minor) - OLDEST_NODE[1]) < 0)
    throw new InputError(`"${node}" is Node ${version}. ${advice}`);
}
