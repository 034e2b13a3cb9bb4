import type { RunInfo } from './trace';

const UNFINISHED = {
  typetrace: 'This is what it had recorded.',
  ppx_minidebug: 'This is what it had committed: the top-level entries that had ended.',
};

/** What to know about a trace, as sentences. */
export function noticesOf({ format, isUnfinished, stopped }: RunInfo, isRunning = false): string[] {
  const unfinished = `The program was killed, or is still running. ${UNFINISHED[format]}`;
  return stopped ? [stopped] : isUnfinished && !isRunning ? [unfinished] : [];
}
