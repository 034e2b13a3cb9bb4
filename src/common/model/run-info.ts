// What a trace says about the run that recorded it, and how that is put into words.

export interface RunInfo {
  format: 'typetrace' | 'ppx_minidebug';
  /** Only for our own format: the version of the file. */
  formatVersion?: number;
  name?: string;
  command?: string;
  /** In ISO 8601. */
  startedAt?: string;
  /** The folder that relative source paths start from, on the machine that ran the program. */
  root?: string;
  exitCode?: number;
  /** The trace was never closed: its program was killed, or is still running as process `pid`. */
  isUnfinished: boolean;
  pid?: number;
  /** Tells that process from a later one with the same PID. */
  processMark?: string;
  /** A sentence that says why recording stopped before the program did. */
  stopped?: string;
  /** The sites whose large values were cut after a while. */
  overBudget?: OverBudgetSite[];
  /** Why a trace in our own format cannot hold what the console printed. */
  lacksConsole?: 'old-format' | 'switched-off';
  /** The setting `keepLast` was on, so a scope may show a remark in place of its early children. */
  keepsLast?: boolean;
  /** Only for a text log: which times it has, and so how exact the durations are. */
  logTimes?: 'none' | 'starts' | 'durations';
}

export interface OverBudgetSite {
  /** Empty for a log. */
  name: string;
  path: string;
  line: number;
  /** How many of its values were recorded in full. */
  fullValues: number;
}

/**
 * How a run stands. `unfinished` is for a trace that was cut short and names no process, and
 * `unknown` for ppx_minidebug, which does not record how its program ended.
 */
export type RunState = 'running' | 'killed' | 'unfinished' | 'failed' | 'finished' | 'unknown';

export function runStateOf(run: RunInfo, isRunning: boolean): RunState {
  if (run.isUnfinished) {
    if (isRunning) return 'running';
    return run.pid ? 'killed' : 'unfinished';
  }
  if (run.exitCode) return 'failed';
  return run.format === 'typetrace' ? 'finished' : 'unknown';
}

/** Such as `finished` or `exit code 3`. Returns nothing if the state is unknown. */
export function describeRunState(run: RunInfo, state: RunState): string | undefined {
  if (state === 'unknown') return undefined;
  return state === 'failed' ? `exit code ${run.exitCode}` : state;
}
