import { dropObjectPrototype } from '../drop-object-prototype';
import type { CaptureRules } from './capture-rules';

/** A value of at most this many items is small, and costs its site nothing. */
const FREE_ITEMS = 24;

/**
 * Keeps a site that is both hot and costly from making the program crawl. It counts items and not
 * time, so two runs of one program are cut at the same places.
 */
export class SiteBudget {
  static {
    dropObjectPrototype(this);
  }

  private spentItems = 0;

  constructor(
    /** The rules for the site's next value. */
    public rules: CaptureRules,
    private readonly budget: number,
  ) {}

  /** Called after each capture, with the number of items that it copied. */
  charge(items: number): void {
    if (items <= FREE_ITEMS || this.budget === 0) return;
    this.spentItems += items;
    if (this.spentItems < this.budget) return;
    this.rules = { ...this.rules, maxValueDepth: 1, isOverBudget: true };
  }
}
