// The sentences that tell a user why a trace is incomplete, or why its times are not exact.
import type { OverBudgetSite, RunInfo } from './run-info';
import { plural } from './text';

const KILLED = 'The program was killed, or is still running.';
const UNFINISHED = {
  typetrace: `${KILLED} This is what it had recorded.`,
  ppx_minidebug: `${KILLED} This is what it had committed: the top-level entries that had ended.`,
  log: 'The log is cut off in the middle of an entry.',
};

export const NO_TIMES = 'This log carries no times.';
export const ONLY_STARTS =
  'This log carries only start times. A scope is taken to last until the next one begins.';

const MAX_NAMED_SITES = 3;

/** Says what the trace lacks. The list is empty for a trace that is whole, or still growing. */
export function noticesOf(run: RunInfo, isRunning = false): string[] {
  const notices = [earlyEndOf(run, isRunning), overBudgetNotice(run.overBudget ?? [])];
  return notices.filter((notice) => notice !== undefined);
}

function earlyEndOf(run: RunInfo, isRunning: boolean): string | undefined {
  if (run.stopped) return run.stopped;
  return run.isUnfinished && !isRunning ? UNFINISHED[run.logTimes ? 'log' : run.format] : undefined;
}

export function overBudgetNotice(sites: OverBudgetSite[]): string | undefined {
  if (sites.length === 0) return undefined;
  const named = sites.slice(0, MAX_NAMED_SITES).map(describeSite).join(', ');
  const others = sites.length - MAX_NAMED_SITES;
  const rest =
    others > 0 ? ` and ${plural(others, 'more site')}, which "typetrace stats" lists` : '';
  return `Later values are cut short at ${named}${rest}, because there were many large ones. To keep them whole, run with --value-budget 0.`;
}

export function describeSite({ name, path, line }: OverBudgetSite): string {
  return `${name || 'the log'} (${path}:${line})`;
}
