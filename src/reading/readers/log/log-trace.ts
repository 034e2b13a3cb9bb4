import type { RunInfo } from '../../../common/model/run-info';
import { convertedCopy } from '../../storage/converted-copy';
import { PpxDatabase } from '../../storage/ppx-database';
import { PpxTrace } from '../ppx/ppx-trace';
import { Database } from '../../storage/sqlite/database';
import { readLog } from './read-log';

/** The path of a database with the entries of the log at `path`. */
function logDatabase(path: string, onProgress?: (share: number) => void): string {
  return convertedCopy(path, 'reading', (copy, stamp) =>
    PpxDatabase.write(copy, stamp, (rows) => rows.describe(readLog(path, rows, onProgress))),
  );
}

/** A text log of ppx_minidebug 2, read through a database that is made from it. */
export class LogTrace extends PpxTrace {
  static async open(path: string, onProgress?: (share: number) => void): Promise<LogTrace> {
    return new LogTrace(await Database.open(logDatabase(path, onProgress)), path);
  }

  private constructor(
    db: Database,
    private readonly path: string,
  ) {
    super(db, runIn(db));
  }

  override refresh(): void {
    // Closed first, since Windows does not replace a file that is open.
    this.db.refresh();
    logDatabase(this.path);
    this.run = runIn(this.db);
  }
}

function runIn(db: Database): RunInfo {
  const [json] = db.read(() => db.all<[string]>('SELECT json FROM typetrace_run'))[0]!;
  return JSON.parse(json) as RunInfo;
}
