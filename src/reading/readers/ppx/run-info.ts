// What is known of a run of ppx_minidebug. Most of it is not in the trace but in `NAME_meta.db`.
import { basename } from 'node:path';
import { InputError } from '../../../common/model/input-error';
import type { RunInfo } from '../../../common/model/run-info';
import { metaPathOf } from '../../../common/runs/trace-name';
import { Database } from '../../storage/sqlite/database';

/** A later run may have overwritten the file, so the last row that names it counts. */
const SELECT_RUN = `
  SELECT trim(run_name), CAST(timestamp AS TEXT), CAST(command_line AS TEXT)
  FROM runs WHERE db_file = ? ORDER BY run_id DESC LIMIT 1`;

type MetaRow = [name: string | null, timestamp: string | null, command: string | null];

export async function readPpxRunInfo(db: Database): Promise<RunInfo> {
  const { realPath } = db.read((file) => file);
  return { format: 'ppx_minidebug', isUnfinished: isUnfinished(db), ...(await readMeta(realPath)) };
}

/** The format does not record the end of a run. An open transaction is the only sign of none. */
export function isUnfinished(db: Database): boolean {
  return db.read((file) => file.hasUnfinishedWrite);
}

/** The trace can be read without its meta database, so a missing or damaged one is no error. */
async function readMeta(tracePath: string): Promise<Partial<RunInfo>> {
  const meta = await Database.open(metaPathOf(tracePath));
  try {
    const [row] = meta.read(() => meta.all<MetaRow>(SELECT_RUN, basename(tracePath)));
    if (!row) return {};
    const [name, timestamp, command] = row;
    // From `2025-01-31 12:00:00.000000 +00:00` to ISO 8601.
    const startedAt = String(timestamp).replace(' ', 'T').replace(' ', '');
    return { name: name ?? undefined, command: command ?? undefined, startedAt };
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  } finally {
    meta.close();
  }
}
