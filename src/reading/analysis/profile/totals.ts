// The sums that a `CallTree` keeps: one set for each label, and one for each path of labels.
import type { Label } from '../../../common/model/entry';
import { NOT_A_SCOPE, type ScopeId } from '../../../common/model/ids';

const MAX_LABELS = 50_000;

/** A label's index in `LabelTable.totals`. */
export type LabelIndex = number;

/** All the labels beyond `MAX_LABELS` share this index. */
export const OTHER_LABELS: LabelIndex = 0;

class Totals {
  calls = 0;
  totalNs = 0;
  longestCall: ScopeId = NOT_A_SCOPE;
  private longestNs = -1;

  /** Leaves `totalNs` to the caller, since not every call adds its whole duration. */
  countCall(scope: ScopeId, durationNs: number): void {
    this.calls++;
    if (durationNs <= this.longestNs) return;
    this.longestNs = durationNs;
    this.longestCall = scope;
  }
}

/** The totals of all the scopes that have one label. Recursion counts only once in `totalNs`. */
export class LabelTotals extends Totals {
  selfNs = 0;
  /** The number of scopes that an exception ended. */
  threw = 0;
  /** The latest end of any of the scopes so far. */
  latestEndNs = -Infinity;
  /**
   * The label is that of a call or of a top-level scope, and gets a row in the table of functions.
   */
  isFunction = false;

  constructor(readonly label: Label) {
    super();
  }
}

/** The totals of all the scopes that have one path of labels, such as `main > fetch > parse`. */
export class CallNode extends Totals {
  children: Map<LabelIndex, CallNode> | undefined;
  /** An exception ended at least one of the scopes. */
  threw = false;
  /** An ancestor has the same label. */
  readonly isRecursive: boolean = false;

  constructor(
    readonly labelIndex: LabelIndex,
    readonly depth: number,
    readonly parent?: CallNode,
  ) {
    super();
    // The root, which has no parent, has no label either.
    for (let ancestor = parent; ancestor?.parent; ancestor = ancestor.parent) {
      if (ancestor.labelIndex === labelIndex) this.isRecursive = true;
    }
  }
}

/** Numbers the labels, so that typed arrays can refer to them. */
export class LabelTable {
  readonly totals = [new LabelTotals({ key: '', name: '(others)', isCall: true })];
  private readonly indices = new Map<Label['key'], LabelIndex>();

  /** Adds the label if it is new. */
  indexOf(label: Label): LabelIndex {
    const known = this.indices.get(label.key);
    if (known !== undefined) return known;
    const index = this.totals.length;
    if (index >= MAX_LABELS) return OTHER_LABELS;
    this.totals.push(new LabelTotals(label));
    this.indices.set(label.key, index);
    return index;
  }
}
