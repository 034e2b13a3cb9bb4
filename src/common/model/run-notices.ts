// The sentences that tell a user why a trace is incomplete, or why its times are not exact.
import type { RunInfo } from './run-info';

const KILLED = 'The program was killed, or is still running.';
const UNFINISHED = {
  typetrace: `${KILLED} This is what it had recorded.`,
  ppx_minidebug: `${KILLED} This is what it had committed: the top-level entries that had ended.`,
  log: 'The log is cut off in the middle of an entry.',
};

export const NO_TIMES = 'This log carries no times.';
export const ONLY_STARTS =
  'This log carries only start times. A scope is taken to last until the next one begins.';

/** Says why the trace ends early. The list is empty for a trace that is whole, or still growing. */
export function noticesOf(run: RunInfo, isRunning = false): string[] {
  if (run.stopped) return [run.stopped];
  if (!run.isUnfinished || isRunning) return [];
  return [UNFINISHED[run.logTimes ? 'log' : run.format]];
}
