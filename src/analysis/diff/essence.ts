import { messageOf } from '../../model/input-error';
import { ScanFailure } from '../scans';
import type { Guard } from '../search/pattern';

/** ppx_minidebug names branches, loops and anonymous functions after their lines. */
const NAMED_BY_LINE = /^((?:fun|then|else|for|while):[^\s:]+):\d+$/;

/** What of an entry counts in a comparison: not its line, and not what the user ignores. */
export class Essence {
  private readonly ignored: RegExp | undefined;

  /** `ignore` is a regular expression, tried on `name = value`. */
  constructor(
    ignore: string,
    private readonly guard: Guard,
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
    const unlined = name.replace(NAMED_BY_LINE, '$1');
    return this.ignored ? unlined.replace(this.ignored, '') : unlined;
  }

  ofValue(name: string, text: string, separator = ' = '): string {
    if (!this.ignored) return text;
    return (name ? name.replace(NAMED_BY_LINE, '$1') + separator + text : text).replace(
      this.ignored,
      '',
    );
  }

  /** Work that calls the others must go through this, which stops a pattern that is too slow. */
  guarded<T>(work: () => T): T {
    if (!this.ignored) return work();
    try {
      return this.guard(work);
    } catch {
      throw new ScanFailure('The ignore pattern takes too long to match, and was stopped.');
    }
  }
}
