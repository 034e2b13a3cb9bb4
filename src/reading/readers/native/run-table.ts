// Reads the table `run` of a native trace.
import { FORMAT_VERSION, type RunRecord } from '../../../common/format/schema';
import type { RunInfo } from '../../../common/model/run-info';
import type { Database } from '../../storage/sqlite/database';
import { checkVersion } from '../version-check';

const VERSIONS = { subject: 'trace format', oldest: 1, newest: FORMAT_VERSION };

/** Throws an `InputError` if the trace has a format version that this Typetrace cannot read. */
export function readRunRecord(db: Database): Partial<RunRecord> {
  return db.read(() => {
    checkVersion(db.path, db.firstNumber('PRAGMA user_version') ?? 0, VERSIONS);
    return Object.fromEntries(db.all<[string, string | number]>('SELECT key, value FROM run'));
  });
}

/** The column has no type, so `toString` guards against a damaged file's numbers and blobs. */
export function toRunInfo(record: Partial<RunRecord>): RunInfo {
  const hasEnded = record.exit_code !== undefined || record.closed !== undefined;
  return {
    format: 'typetrace',
    name: record.name?.toString(),
    command: record.command?.toString(),
    startedAt: record.started_at?.toString(),
    root: record.root?.toString(),
    exitCode: record.exit_code,
    isUnfinished: !hasEnded,
    pid: record.pid,
    processMark: record.process_mark?.toString(),
    stopped: record.stopped?.toString(),
    keepsLast: record.keep_last ? true : undefined,
  };
}
