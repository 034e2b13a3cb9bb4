import { messageOf } from '../../../common/model/input-error';
import { ScanFailure } from '../jobs/scan';
import { isTimeout, type TimeLimit } from '../time-limit';
import type { LeftOutKinds } from './left-out';
import { olderBranchName } from './older-format';

/** ppx_minidebug names branches, loops and anonymous functions after their lines: `fun:sort:12`. */
const NAME_WITH_LINE = /^((?:fun|then|else|for|while):[^\s:]+):\d+$/;

export interface NormalizerOptions {
  /** A regular expression, which is tried on `name = value`. If it is empty, nothing is ignored. */
  ignore: string;
  /** False for our own traces, where such a name is the user's: `log.entry('for:user:12', …)`. */
  hasLinesInNames: boolean;
  /** One run has our format from before version 3, and the other a later one. */
  spansFormats: boolean;
  leftOut?: LeftOutKinds;
}

/**
 * Removes what must not count in a comparison: line numbers in names, and what the user ignores.
 */
export class Normalizer {
  readonly spansFormats: boolean;
  readonly leftOut: LeftOutKinds | undefined;
  private readonly ignored: RegExp | undefined;
  private readonly hasLinesInNames: boolean;

  /** Throws `ScanFailure` if `ignore` is not valid. */
  constructor(
    { ignore, hasLinesInNames, spansFormats, leftOut }: NormalizerOptions,
    private readonly timeLimit: TimeLimit,
  ) {
    this.hasLinesInNames = hasLinesInNames;
    this.spansFormats = spansFormats;
    this.leftOut = leftOut;
    try {
      this.ignored = ignore ? new RegExp(ignore, 'g') : undefined;
    } catch (error) {
      throw new ScanFailure(`The ignore pattern is not valid. ${messageOf(error)}.`);
    }
  }

  get hasIgnorePattern(): boolean {
    return this.ignored !== undefined;
  }

  normalizeName(name: string): string {
    const withoutLine = this.withoutLine(this.spansFormats ? olderBranchName(name) : name);
    return this.ignored ? withoutLine.replace(this.ignored, '') : withoutLine;
  }

  /** The ignore pattern sees the name too, so that `id = \d+` ignores only the values of `id`. */
  normalizeValue(name: string, text: string, separator = ' = '): string {
    if (!this.ignored) return text;
    const line = name ? this.withoutLine(name) + separator + text : text;
    return line.replace(this.ignored, '');
  }

  /**
   * All calls of the two methods above must be inside this, which stops a pattern that is too slow.
   */
  withTimeLimit<T>(work: () => T): T {
    if (!this.ignored) return work();
    try {
      return this.timeLimit(work);
    } catch (error) {
      if (!isTimeout(error)) throw error;
      throw new ScanFailure('The ignore pattern takes too long to match, and was stopped.');
    }
  }

  private withoutLine(name: string): string {
    return this.hasLinesInNames ? name.replace(NAME_WITH_LINE, '$1') : name;
  }
}
