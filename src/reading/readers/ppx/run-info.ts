import { basename } from 'node:path';
import { InputError } from '../../../common/model/input-error';
import type { RunInfo } from '../../../common/model/run-info';
import { Database } from '../../storage/sqlite/database';

export async function readPpxRun(db: Database): Promise<RunInfo> {
  const { realPath } = db.read((file) => file);
  return { format: 'ppx_minidebug', ...endingOf(db), ...(await readMetaRow(realPath)) };
}

export function endingOf(db: Database): Pick<RunInfo, 'isUnfinished'> {
  return { isUnfinished: db.read((file) => file.hasUnfinishedWrite) };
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
