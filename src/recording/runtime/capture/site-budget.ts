// Keeps a site that is both hot and costly from making the program crawl. A site pays for each
// large value by the item, and whenever it has spent its budget it captures one step less deeply.
// The rule counts and does not time, so two runs of one program are cut at the same places.
import { min } from '../builtins';
import { dropObjectPrototype } from '../drop-object-prototype';
import type { CaptureRules } from './capture-rules';

/** A value of at most this many items is small, and costs nothing. */
const FREE_ITEMS = 16;
/** However large they are, this many values of a site are captured in full. */
const MIN_FULL_VALUES = 3;
/** The depth at each step. A site stays at the first step at which its values are small. */
const STEP_DEPTHS = [2, 1, 0];
/** Each step after the first has this share of the budget. */
const LATER_SHARE = 0.1;

export class SiteBudget {
  static {
    dropObjectPrototype(this);
  }

  /** How many values the site had captured when it went over its budget, or has so far. */
  fullValues = 0;
  /** Whether the trace has been told that the site is over its budget. */
  isReported = false;
  private nextStep = 0;
  private itemsLeft: number;

  /** `rules` are those for the site's next value. A `budget` of 0 is no limit. */
  constructor(
    public rules: CaptureRules,
    private readonly budget: number,
  ) {
    this.itemsLeft = budget === 0 ? Infinity : budget;
  }

  /** Called after each capture, with the number of items that it copied. */
  charge(items: number): void {
    if (this.nextStep === 0) this.fullValues++;
    if (items <= FREE_ITEMS) return;
    this.itemsLeft -= items;
    if (this.itemsLeft <= 0 && this.fullValues >= MIN_FULL_VALUES) this.stepDown();
  }

  private stepDown(): void {
    const maxValueDepth = min(this.rules.maxValueDepth, STEP_DEPTHS[this.nextStep++]!);
    this.rules = { ...this.rules, maxValueDepth, isOverBudget: true };
    this.itemsLeft = this.nextStep < STEP_DEPTHS.length ? LATER_SHARE * this.budget : Infinity;
  }
}
