import { messageOf } from '../../../common/model/input-error';
import { ScanFailure } from '../jobs/scan';
import { isTimeout, type Guard } from '../search/pattern';

/** ppx_minidebug names branches, loops and anonymous functions after their lines. */
const NAMED_BY_LINE = /^((?:fun|then|else|for|while):[^\s:]+):\d+$/;

/** What of an entry counts in a comparison: not its line, and not what the user ignores. */
export class Essence {
  private readonly ignored: RegExp | undefined;

  /** `ignore` is a regular expression, tried on `name = value`. */
  constructor(
    ignore: string,
    private readonly guard: Guard,
    /** In our own traces such a name is the user's, as in `log.entry('for:user:12', …)`. */
    private readonly hasLinesInNames: boolean,
  ) {
    try {
      this.ignored = ignore ? new RegExp(ignore, 'g') : undefined;
    } catch (error) {
      throw new ScanFailure(`The ignore pattern is not valid. ${messageOf(error)}.`);
    }
  }

  get ignores(): boolean {
    return this.ignored !== undefined;
  }

  ofName(name: string): string {
    const unlined = this.withoutLine(name);
    return this.ignored ? unlined.replace(this.ignored, '') : unlined;
  }

  ofValue(name: string, text: string, separator = ' = '): string {
    if (!this.ignored) return text;
    return (name ? this.withoutLine(name) + separator + text : text).replace(this.ignored, '');
  }

  /** Work that calls the others must go through this, which stops a pattern that is too slow. */
  guarded<T>(work: () => T): T {
    if (!this.ignored) return work();
    try {
      return this.guard(work);
    } catch (error) {
      if (!isTimeout(error)) throw error;
      throw new ScanFailure('The ignore pattern takes too long to match, and was stopped.');
    }
  }

  private withoutLine(name: string): string {
    return this.hasLinesInNames ? name.replace(NAMED_BY_LINE, '$1') : name;
  }
}
