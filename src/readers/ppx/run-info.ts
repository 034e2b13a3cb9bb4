import { basename } from 'node:path';
import { InputError } from '../../model/input-error';
import type { RunInfo } from '../../model/trace';
import { Database } from '../sqlite/database';

const UNFINISHED_WRITE =
  'The program was killed, or is still running. This is what it had committed; ' +
  'ppx_minidebug commits each top-level entry when it ends.';

export async function readPpxRun(db: Database): Promise<RunInfo> {
  const { realPath, hasUnfinishedWrite } = db.read((file) => file);
  return {
    format: 'ppx_minidebug',
    notices: hasUnfinishedWrite ? [UNFINISHED_WRITE] : [],
    ...(await readMetaRow(realPath)),
  };
}

/** `x_N.db` is described in `x_meta.db`. The trace is whole without it. */
async function readMetaRow(tracePath: string): Promise<Partial<RunInfo>> {
  const meta = await Database.open(tracePath.replace(/(_\d+)?\.db$/, '_meta.db'));
  try {
    const [row] = meta.read(() =>
      meta.all<[string | null, string, string | null]>(
        `SELECT trim(run_name), CAST(timestamp AS TEXT), CAST(command_line AS TEXT)
         FROM runs WHERE db_file = ? ORDER BY run_id DESC LIMIT 1`,
        basename(tracePath),
      ),
    );
    if (!row) return {};
    const [name, timestamp, command] = row;
    const startedAt = String(timestamp).replace(' ', 'T').replace(' ', '');
    return { name: name ?? undefined, command: command ?? undefined, startedAt };
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  } finally {
    meta.close();
  }
}
