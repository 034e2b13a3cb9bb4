// The one way to open a trace. It tells the format from the file's content, never from its name.
import { APPLICATION_ID } from '../../common/format/schema';
import { NotATraceError } from '../../common/model/input-error';
import type { Trace } from '../../common/model/trace';
import { NotSqliteError } from '../storage/sqlite/committed-file';
import { Database } from '../storage/sqlite/database';
import { LogTrace } from './log/log-trace';
import { isLog } from './log/read-log';
import { NativeTrace } from './native/native-trace';
import { PpxTrace } from './ppx/ppx-trace';
import { readPpxRunInfo } from './ppx/run-info';

/**
 * Opens a trace of any format, or throws an `InputError` that says why it cannot. Only a text log
 * takes long enough to report progress, as a share from 0 to 1.
 */
export async function openTrace(
  path: string,
  onProgress?: (share: number) => void,
): Promise<Trace> {
  const db = await Database.open(path);
  try {
    return await openDatabaseTrace(db);
  } catch (error) {
    db.close();
    if (!(error instanceof NotSqliteError)) throw error;
  }
  if (isLog(path)) return LogTrace.open(path, onProgress);
  throw new NotATraceError(
    `${path} is not a SQLite database. Nor is it a text log of ppx_minidebug.`,
  );
}

async function openDatabaseTrace(db: Database): Promise<Trace> {
  switch (db.read(() => detectDatabaseFormat(db))) {
    case 'native':
      return new NativeTrace(db);
    case 'ppx':
      return new PpxTrace(db, await readPpxRunInfo(db));
  }
}

function detectDatabaseFormat(db: Database): 'native' | 'ppx' {
  if (db.firstNumber('PRAGMA application_id') === APPLICATION_ID) return 'native';
  if (db.hasTables('entries', 'value_atoms', 'schema_version')) return 'ppx';
  if (db.hasTables('runs', 'schema_version')) {
    throw new NotATraceError(
      `${db.path} is ppx_minidebug's list of runs, not a trace. Open a numbered file beside it.`,
    );
  }
  throw new NotATraceError(
    `${db.path} is a SQLite database, but holds no Typetrace or ppx_minidebug trace.`,
  );
}
