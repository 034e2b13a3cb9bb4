// Two values can read differently only because one run has recorded less: a budget has cut the
// value, or the run's format has no private fields. That is no difference between the runs. Hashes
// cannot tell, so this walks through the entries that differ, and excuses those that have no other
// difference, together with the scopes that hold nothing else.
import { idOfScope, type Entry } from '../../../common/model/entry';
import { ROOTS, type ScopeId } from '../../../common/model/ids';
import type { Trace } from '../../../common/model/trace';
import { childKeyAt } from '../child-ref';
import { IdSet } from '../id-set';
import type { AlignedChild, Alignment } from './alignment';
import { childrenIn, type MergedChild } from './segments';

/** A call's `this` and its arguments are among this many first children. */
const MAX_ARGUMENTS = 100;

/** What the walk needs of a `Comparison`. */
export interface AlignedRuns {
  oldTrace: Trace;
  newTrace: Trace;
  alignmentOf(list: ScopeId): Alignment | undefined;
  entriesOf(alignment: Alignment, child: AlignedChild): { old?: Entry; new?: Entry };
  isRenamed(old: Entry, now: Entry): boolean;
  differOnlyInBlindSpots(old: Entry, now: Entry): boolean;
}

/** A scope whose differing children are being gone through. */
interface Frame {
  alignment: Alignment;
  children: Iterator<MergedChild>;
  /** So far, nothing but blind spots sets the scope apart from that of the old run. */
  isAlike: boolean;
}

export class BlindSpots {
  /** The number of values that were excused. */
  count = 0;
  // By the ids of entries.
  private readonly excusedOld = new IdSet();
  private readonly excusedNew = new IdSet();
  private readonly parentsOfExcused = new IdSet();

  /** `mayHold` is false for a pair of scopes under which there is certainly no blind spot. */
  constructor(
    private readonly comparison: AlignedRuns,
    private readonly mayHold: (oldScope: ScopeId, newScope: ScopeId) => boolean,
  ) {}

  /** Yields after each entry. The comparison must not excuse anything until this has ended. */
  *find(): Generator<void> {
    const stack = [frameOf(this.comparison.alignmentOf(ROOTS)!, false)];
    const entered: MergedChild[] = [];
    while (stack.length > 0) {
      const frame = stack.at(-1)!;
      const next = frame.children.next();
      if (next.done) {
        stack.pop();
        const child = entered.pop();
        if (child) this.settle(stack.at(-1)!, child, frame.isAlike);
        continue;
      }
      const inner = this.visit(frame, next.value);
      if (inner) {
        stack.push(inner);
        entered.push(next.value);
      }
      yield;
    }
  }

  hasAnyUnder(scope: ScopeId): boolean {
    return this.parentsOfExcused.has(scope);
  }

  excuses(alignment: Alignment, child: MergedChild): boolean {
    const excused = child.kind === 'deleted' ? this.excusedOld : this.excusedNew;
    return excused.has(this.idOf(alignment, child));
  }

  /** Settles a child at once, or returns the frame in which its own children will settle it. */
  private visit(frame: Frame, child: MergedChild): Frame | undefined {
    const { comparison } = this;
    const { old, new: now } = comparison.entriesOf(frame.alignment, {
      kind: child.kind,
      old: child.kind === 'inserted' ? undefined : child.old,
      new: child.kind === 'deleted' ? undefined : child.new,
    });
    if (old?.role === 'scope' && now?.role === 'scope') {
      const mayHold = this.mayHold(idOfScope(old), idOfScope(now));
      const alignment = mayHold ? comparison.alignmentOf(idOfScope(now)) : undefined;
      if (alignment) {
        return frameOf(alignment, old.outcome === now.outcome && !comparison.isRenamed(old, now));
      }
    }
    const isAlike = this.areAlike(frame.alignment, old, now);
    if (isAlike) this.count++;
    this.settle(frame, child, isAlike);
    return undefined;
  }

  /**
   * A run misses a mutation that lies in what it has cut. As far as that run can tell, the value
   * ended as it began, so its first value stands in for the mutation.
   */
  private areAlike({ oldList, list }: Alignment, old?: Entry, now?: Entry): boolean {
    const { comparison } = this;
    const firstValue = (children: Entry[], { name }: Entry): Entry | undefined =>
      children.find((child) => child.role === 'value' && child.name === name);
    if (!old && now?.role === 'mutation') {
      old = firstValue(comparison.oldTrace.children(oldList, 0, MAX_ARGUMENTS), now);
    } else if (!now && old?.role === 'mutation') {
      now = firstValue(comparison.newTrace.children(list, 0, MAX_ARGUMENTS), old);
    }
    if (!old || !now || old.role === 'scope' || now.role === 'scope') return false;
    return comparison.differOnlyInBlindSpots(old, now);
  }

  private settle(parent: Frame, child: MergedChild, isAlike: boolean): void {
    if (!isAlike) {
      parent.isAlike = false;
      return;
    }
    const excused = child.kind === 'deleted' ? this.excusedOld : this.excusedNew;
    excused.add(this.idOf(parent.alignment, child));
    this.parentsOfExcused.add(parent.alignment.list);
  }

  private idOf({ oldList, list }: Alignment, child: MergedChild): number {
    const { oldTrace, newTrace } = this.comparison;
    const key =
      child.kind === 'deleted'
        ? childKeyAt(oldTrace, oldList, child.old)
        : childKeyAt(newTrace, list, child.new);
    return key?.id ?? 0;
  }
}

function frameOf(alignment: Alignment, isAlike: boolean): Frame {
  return { alignment, children: differingChildren(alignment), isAlike };
}

function* differingChildren({ segments }: Alignment): Generator<MergedChild> {
  for (const segment of segments) if (segment.kind !== 'same') yield* childrenIn(segment);
}
