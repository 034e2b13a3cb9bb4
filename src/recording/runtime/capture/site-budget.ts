// Keeps a site that is both hot and costly from making the program crawl. A site pays for each
// large value by the item, and whenever it has spent its budget it captures one step less deeply.
// The rule counts and does not time, so two runs of one program are cut at the same places.
import { floor, min } from '../builtins';
import { dropObjectPrototype } from '../drop-object-prototype';
import type { CaptureRules } from './capture-rules';

interface Terms {
  /** A value of at most this many items is small, and costs nothing. */
  readonly freeItems: number;
  /** The same for a site that has been cut. */
  readonly freeItemsOnceCut: number;
  readonly pricePerItem: number;
  /** However large they are, this many values of a site are captured in full. */
  readonly minFullValues: number;
}

const USUAL: Terms = { freeItems: 16, freeItemsOnceCut: 16, pricePerItem: 1, minFullValues: 3 };
/**
 * A library that is traced whole has hundreds of costly sites, whose budgets would add up to
 * minutes. So a trace whose sites have together spent several budgets goes over to these terms.
 */
const STRICT: Terms = { freeItems: 8, freeItemsOnceCut: 4, pricePerItem: 10, minFullValues: 1 };
const BUDGETS_BEFORE_STRICT = 10;

/** Long strings make a value costly too, so this many characters count as an item. */
const CHARACTERS_PER_ITEM = 100;
/** The depth at each step. A site stays at the first step at which its values are small. */
const STEP_DEPTHS = [2, 1, 0];
/** Each step after the first has this share of the budget. */
const LATER_SHARE = 0.1;

/** What the sites of one trace have spent together. */
export class TraceBudget {
  static {
    dropObjectPrototype(this);
  }

  /** The budget of each site. */
  readonly perSite: number;
  terms = USUAL;
  private spent = 0;

  /** A `valueBudget` of 0 is no limit. */
  constructor(valueBudget: number) {
    this.perSite = valueBudget === 0 ? Infinity : valueBudget;
  }

  charge(cost: number): void {
    this.spent += cost;
    if (this.spent >= BUDGETS_BEFORE_STRICT * this.perSite) this.terms = STRICT;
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
  private left: number;

  /** `rules` are those for the site's next value. */
  constructor(
    public rules: CaptureRules,
    private readonly trace: TraceBudget,
  ) {
    this.left = trace.perSite;
  }

  /** Called after each capture, with the numbers of items and characters that it copied. */
  charge(items: number, characters: number): void {
    const isCut = this.nextStep > 0;
    if (!isCut) this.fullValues++;
    const { terms } = this.trace;
    const size = items + floor(characters / CHARACTERS_PER_ITEM);
    if (size <= (isCut ? terms.freeItemsOnceCut : terms.freeItems)) return;
    const cost = terms.pricePerItem * size;
    this.trace.charge(cost);
    this.left -= cost;
    if (this.left <= 0 && (isCut || this.fullValues >= terms.minFullValues)) this.stepDown();
  }

  private stepDown(): void {
    const maxValueDepth = min(this.rules.maxValueDepth, STEP_DEPTHS[this.nextStep++]!);
    this.rules = { ...this.rules, maxValueDepth, isOverBudget: true };
    const isLastStep = this.nextStep === STEP_DEPTHS.length;
    this.left = isLastStep ? Infinity : LATER_SHARE * this.trace.perSite;
  }
}
