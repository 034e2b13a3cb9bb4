import { codeOf, messageOf } from '../../../common/model/input-error';
import { escapeRegExp } from '../../../common/model/text';
import { ScanFailure } from '../jobs/scan';

/** Runs `work`, or gives up and throws if it takes too long. */
export type Guard = <T>(work: () => T) => T;

/** Whether a `Guard` gave up, as opposed to its work failing. */
export function isTimeout(error: unknown): boolean {
  return codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
}

const TOO_SLOW = 'This pattern takes too long to match, and was stopped.';

/** Text or a regular expression. Unless `matchesCase`, case counts only if it has a capital letter. */
export class Pattern {
  private readonly expression: RegExp;
  private hasFailed = false;

  /** Throws `ScanFailure` if the expression is not valid. */
  constructor(
    text: string,
    readonly isRegex: boolean,
    private readonly guard: Guard,
    matchesCase = false,
  ) {
    // A search makes `name = value` of every entry, though the tree shows results with `=>`.
    const source = isRegex ? text : escapeRegExp(text).replace(' => ', ' =>? ');
    const hasCapital = /\p{Lu}/u.test(isRegex ? text.replace(/\\./g, '') : text);
    try {
      this.expression = new RegExp(source, hasCapital || matchesCase ? 'm' : 'im');
    } catch (error) {
      throw new ScanFailure(messageOf(error));
    }
  }

  /** In bulk, because guarding has a cost. Throws `ScanFailure`, from then on, if it is too slow. */
  testAll(texts: string[]): boolean[] {
    const test = (): boolean[] => texts.map((text) => this.expression.test(text));
    if (!this.isRegex || texts.length === 0) return test();
    try {
      if (!this.hasFailed) return this.guard(test);
    } catch {
      // Only the expression runs here, so it has used up either its time or its stack.
      this.hasFailed = true;
    }
    throw new ScanFailure(TOO_SLOW);
  }

  /** The same, with no match in place of a failure. */
  findIn(texts: string[]): number {
    try {
      return this.testAll(texts).indexOf(true);
    } catch (error) {
      if (!(error instanceof ScanFailure)) throw error;
      return -1;
    }
  }
}
