// A user's regular expression can backtrack for ever, so it always runs under a time limit. Setting
// one needs Node's `vm`, which the analysis does not import, so the caller passes the function in.
import { codeOf } from '../../common/model/input-error';

/** Runs `work` and returns its result, or stops it and throws if it takes too long. */
export type TimeLimit = <T>(work: () => T) => T;

/** True if a `TimeLimit` stopped the work, and false if the work itself threw. */
export function isTimeout(error: unknown): boolean {
  return codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
}
