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

// A library that is traced whole has hundreds of costly sites, whose budgets would add up to
// minutes. So a trace whose sites have together spent several budgets becomes stricter.
const BUDGETS_BEFORE_STRICT = 10;
const STRICT_FREE_ITEMS = 8;
const STRICT_PRICE = 10;

/** What the sites of one trace have spent together. */
export class TraceBudget {
  static {
    dropObjectPrototype(this);
  }

  /** The budget of each site. */
  readonly perSite: number;
  private itemsBeforeStrict: number;

  /** A `valueBudget` of 0 is no limit. */
  constructor(valueBudget: number) {
    this.perSite = valueBudget === 0 ? Infinity : valueBudget;
    this.itemsBeforeStrict = BUDGETS_BEFORE_STRICT * this.perSite;
  }

  /** Counts a value of `items` items, and returns what its site must pay for it. */
  charge(items: number): number {
    if (this.itemsBeforeStrict <= 0) return items <= STRICT_FREE_ITEMS ? 0 : STRICT_PRICE * items;
    if (items <= FREE_ITEMS) return 0;
    this.itemsBeforeStrict -= items;
    return items;
  }
}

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

  /** `rules` are those for the site's next value. */
  constructor(
    public rules: CaptureRules,
    private readonly trace: TraceBudget,
  ) {
    this.itemsLeft = trace.perSite;
  }

  /** Called after each capture, with the number of items that it copied. */
  charge(items: number): void {
    if (this.nextStep === 0) this.fullValues++;
    const cost = this.trace.charge(items);
    if (cost === 0) return;
    this.itemsLeft -= cost;
    if (this.itemsLeft <= 0 && this.fullValues >= MIN_FULL_VALUES) this.stepDown();
  }

  private stepDown(): void {
    const maxValueDepth = min(this.rules.maxValueDepth, STEP_DEPTHS[this.nextStep++]!);
    this.rules = { ...this.rules, maxValueDepth, isOverBudget: true };
    const isLastStep = this.nextStep === STEP_DEPTHS.length;
    this.itemsLeft = isLastStep ? Infinity : LATER_SHARE * this.trace.perSite;
  }
}
