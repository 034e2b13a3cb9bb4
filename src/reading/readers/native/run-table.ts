// Reads the table `run` of a native trace.
import { FORMAT_VERSION, SELECT_OVER_BUDGET, type RunRecord } from '../../../common/format/schema';
import type { OverBudgetSite, RunInfo } from '../../../common/model/run-info';
import type { Database } from '../../storage/sqlite/database';
import { checkVersion } from '../version-check';

const VERSIONS = { subject: 'trace format', oldest: 1, newest: FORMAT_VERSION };

const HAS_BUDGETS_SINCE = 3;
const HAS_CONSOLE_SINCE = 3;
/** A run's facts are sent to the explorer several times a second. */
const MAX_OVER_BUDGET_SITES = 2000;

/** The file's version, the rows of table `run`, and the sites of table `over_budget`. */
export type StoredRun = Partial<RunRecord> & { version: number; overBudget?: OverBudgetSite[] };

/** Throws an `InputError` if the trace has a format version that this Typetrace cannot read. */
export function readRunRecord(db: Database): StoredRun {
  return db.read(() => {
    const version = db.firstNumber('PRAGMA user_version') ?? 0;
    checkVersion(db.path, version, VERSIONS);
    const rows = db.all<[string, string | number]>('SELECT key, value FROM run');
    const overBudget = version >= HAS_BUDGETS_SINCE ? readOverBudget(db) : undefined;
    return { ...Object.fromEntries(rows), version, overBudget };
  });
}

/** The sites that were cut soonest come first. */
function readOverBudget(db: Database): OverBudgetSite[] | undefined {
  const sql = `${SELECT_OVER_BUDGET} ORDER BY full_values, site LIMIT ${MAX_OVER_BUDGET_SITES}`;
  const rows = db.all<[string, string, number, number]>(sql);
  if (rows.length === 0) return undefined;
  return rows.map(([name, path, line, fullValues]) => ({ name, path, line, fullValues }));
}

/** The column has no type, so `toString` guards against a damaged file's numbers and blobs. */
export function toRunInfo(record: StoredRun): RunInfo {
  const hasEnded = record.exit_code !== undefined || record.closed !== undefined;
  return {
    format: 'typetrace',
    formatVersion: record.version,
    name: record.name?.toString(),
    command: record.command?.toString(),
    startedAt: record.started_at?.toString(),
    root: record.root?.toString(),
    exitCode: record.exit_code,
    isUnfinished: !hasEnded,
    pid: record.pid,
    processMark: record.process_mark?.toString(),
    stopped: record.stopped?.toString(),
    overBudget: record.overBudget,
    lacksConsole: whyNoConsole(record),
    keepsLast: record.keep_last ? true : undefined,
  };
}

function whyNoConsole(record: StoredRun): RunInfo['lacksConsole'] {
  if (record.version < HAS_CONSOLE_SINCE) return 'old-format';
  return record.no_console ? 'switched-off' : undefined;
}
