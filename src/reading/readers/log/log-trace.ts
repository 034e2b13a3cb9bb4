import type { RunInfo } from '../../../common/model/run-info';
import { convertedCopy } from '../../storage/converted-copy';
import { Database } from '../../storage/sqlite/database';
import { PpxTrace } from '../ppx/ppx-trace';
import { readLog } from './read-log';

/**
 * A text log of ppx_minidebug 2. Text allows no random access, so the log is converted into the
 * tables of version 3, and that copy is read.
 */
export class LogTrace extends PpxTrace {
  static async open(logPath: string, onProgress?: (share: number) => void): Promise<LogTrace> {
    return new LogTrace(await Database.open(convertLog(logPath, onProgress)), logPath);
  }

  private constructor(
    copy: Database,
    private readonly logPath: string,
  ) {
    super(copy, storedRunInfo(copy));
  }

  override refresh(): void {
    // This closes the copy first, since Windows does not replace a file that is open.
    this.db.refresh();
    convertLog(this.logPath);
    this.run = storedRunInfo(this.db);
  }
}

/** Brings the log's copy up to date, and returns the copy's path. */
function convertLog(logPath: string, onProgress?: (share: number) => void): string {
  return convertedCopy(logPath, 'reading', (copy) => {
    const run = readLog(logPath, copy, onProgress);
    copy.storeRunInfo(run);
  });
}

function storedRunInfo(copy: Database): RunInfo {
  const json = copy.read(() => copy.firstValue('SELECT json FROM typetrace_run'));
  return JSON.parse(json as string) as RunInfo;
}
