import { APPLICATION_ID } from '../format/schema';
import { InputError } from '../model/input-error';
import type { Trace } from '../model/trace';
import { NativeTrace } from './native/native-trace';
import { PpxTrace } from './ppx/ppx-trace';
import { readPpxRun } from './ppx/run-info';
import { Database } from './sqlite/database';

/** Opens a trace of any format, or throws an `InputError` that says why it cannot. */
export async function openTrace(path: string): Promise<Trace> {
  const db = await Database.open(path);
  try {
    const format = db.read(() => detectFormat(db));
    return format === 'native' ? new NativeTrace(db) : new PpxTrace(db, await readPpxRun(db));
  } catch (error) {
    db.close();
    throw error;
  }
}

function detectFormat(db: Database): 'native' | 'ppx' {
  if (db.number('PRAGMA application_id') === APPLICATION_ID) return 'native';
  if (db.hasTables('entries', 'value_atoms', 'schema_version')) return 'ppx';
  if (db.hasTables('runs', 'schema_version')) {
    throw new InputError(
      `${db.path} is ppx_minidebug's list of runs, not a trace. Open a numbered file beside it.`,
    );
  }
  throw new InputError(
    `${db.path} is a SQLite database, but holds no Typetrace or ppx_minidebug trace.`,
  );
}
