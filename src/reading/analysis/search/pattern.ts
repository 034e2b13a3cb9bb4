import type { Entry } from '../../../common/model/entry';
import { messageOf } from '../../../common/model/input-error';
import { escapeRegExp } from '../../../common/model/text';
import { ScanFailure } from '../jobs/scan';
import type { TimeLimit } from '../time-limit';

/**
 * The text or regular expression that a user searches for. Unless `matchesCase` is set, case counts
 * only if the pattern has a capital letter.
 */
export class Pattern {
  private readonly expression: RegExp;
  private isTooSlow = false;

  /** Throws `ScanFailure` if the regular expression is not valid. */
  constructor(
    text: string,
    readonly isRegex: boolean,
    private readonly timeLimit: TimeLimit,
    matchesCase = false,
  ) {
    // The tree shows a result as `f => 1`, but a search tests every entry as `name = value`.
    const source = isRegex ? text : escapeRegExp(text).replace(' => ', ' =>? ');
    // The letter of an escape such as `\S` is not a capital that the user is looking for.
    const literalText = isRegex ? text.replace(/\\./g, '') : text;
    const isCaseSensitive = matchesCase || /\p{Lu}/u.test(literalText);
    try {
      this.expression = new RegExp(source, isCaseSensitive ? 'm' : 'im');
    } catch (error) {
      throw new ScanFailure(messageOf(error));
    }
  }

  /**
   * Tests many texts at once, because setting a time limit is slow. If the pattern exceeds the
   * limit, this call and all later calls throw `ScanFailure`.
   */
  testAll(texts: string[]): boolean[] {
    const test = (): boolean[] => texts.map((text) => this.expression.test(text));
    if (!this.isRegex || texts.length === 0) return test();
    try {
      if (!this.isTooSlow) return this.timeLimit(test);
    } catch {
      // Only the regular expression runs here, so it has used up either its time or its stack.
      this.isTooSlow = true;
    }
    throw new ScanFailure('This pattern takes too long to match, and was stopped.');
  }

  /** Tests an entry's name and its own text. A pattern that is too slow matches nothing here. */
  matchesEntry({ name, text }: Entry): boolean {
    try {
      return this.testAll([name, text]).includes(true);
    } catch (error) {
      if (!(error instanceof ScanFailure)) throw error;
      return false;
    }
  }
}
