import type { RunInfo } from './trace';

const KILLED = 'The program was killed, or is still running.';
const UNFINISHED = {
  typetrace: `${KILLED} This is what it had recorded.`,
  ppx_minidebug: `${KILLED} This is what it had committed: the top-level entries that had ended.`,
  log: 'The log is cut off in the middle of an entry.',
};

export const NO_TIMES = 'This log carries no times.';
export const ONLY_STARTS =
  'This log carries only start times. A scope is taken to last until the next one begins.';

/** What to know about a trace, as sentences. */
export function noticesOf(run: RunInfo, isRunning = false): string[] {
  const unfinished = UNFINISHED[run.logTimes ? 'log' : run.format];
  return run.stopped ? [run.stopped] : run.isUnfinished && !isRunning ? [unfinished] : [];
}

/** Such as `finished` or `exit code 3`. ppx_minidebug does not record how its program ended. */
export function endingOf(run: RunInfo, isRunning: boolean): string | undefined {
  if (run.isUnfinished) return isRunning ? 'running' : run.pid ? 'killed' : 'unfinished';
  if (run.exitCode) return `exit code ${run.exitCode}`;
  return run.format === 'typetrace' ? 'finished' : undefined;
}
