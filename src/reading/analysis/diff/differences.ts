// Walking from one difference to the next. A merged child that is not `same` either differs itself,
// or is a scope that only `holds` differences. The walk passes through those scopes without
// stopping at them. All the positions in this file are merged positions (see alignment.ts).
import { idOfScope, type Change } from '../../../common/model/entry';
import { ROOTS, type EntryId, type ScopeId } from '../../../common/model/ids';
import { childKeyAt, NO_ENTRY_ID, refOfScope, type ChildRef, type Step } from '../child-ref';
import {
  alignedChildAt,
  segmentIndexAt,
  toMergedPosition,
  type AlignedChild,
  type Alignment,
} from './alignment';
import type { Comparison, EntryPair } from './comparison';

export interface Difference extends ChildRef, EntryPair {
  /** The scope of the old run that `list` is aligned with. */
  oldList: ScopeId;
  /** The entry's own position in each run. */
  aligned: AlignedChild;
  change: Change;
}

/** The child at `position` must not be `same`. */
export function differenceAt(
  comparison: Comparison,
  alignment: Alignment,
  position: number,
): Difference {
  const child = alignedChildAt(alignment, position);
  const entries = comparison.entriesOf(alignment, child);
  const change: Change =
    entries.old && entries.new
      ? comparison.changeBetween(entries.old, entries.new)
      : { kind: entries.new ? 'inserted' : 'deleted' };
  const { list, oldList } = alignment;
  return { list, position, oldList, aligned: child, ...entries, change };
}

/** The difference after or before `from` in tree order. Without `from`, the first or the last. */
export function nextDifference(
  comparison: Comparison,
  from: ChildRef | Difference | undefined,
  step: Step,
): Difference | undefined {
  if (from && step > 0) {
    // What comes next after a scope is its own children.
    const current = 'change' in from ? from : differenceIfAny(comparison, from);
    const child = current && differingChild(comparison, current, step);
    if (child) return firstStopIn(comparison, child, step);
  }
  let ref: ChildRef | undefined = from ?? edgeOf(ROOTS, step);
  while (ref) {
    const sibling = differingSibling(comparison, ref, step);
    if (sibling) return firstStopIn(comparison, sibling, step);
    ref = mergedRefOfScope(comparison, ref.list);
    // Going backwards, a scope that differs itself comes after its children.
    const parent = ref && step < 0 ? differenceIfAny(comparison, ref) : undefined;
    if (parent && parent.change.kind !== 'holds') return parent;
  }
  return undefined;
}

export function* allDifferences(comparison: Comparison): Generator<Difference> {
  let difference = nextDifference(comparison, undefined, 1);
  while (difference) {
    yield difference;
    difference = nextDifference(comparison, difference, 1);
  }
}

/**
 * The difference that happened first, which is the entry with the lowest id in the new run. In
 * concurrent code, that need not be the first in the tree.
 */
export function firstDivergence(comparison: Comparison): Difference | undefined {
  let earliest: Difference | undefined;
  let earliestId: EntryId = Infinity;
  /** The search goes on with the siblings after each of these. */
  const stack: ChildRef[] = [edgeOf(ROOTS, 1)];
  while (stack.length > 0) {
    const difference = differingSibling(comparison, stack.pop()!, 1);
    if (!difference) continue;
    const id = idInNewRun(comparison, difference);
    // The entry's children and its later siblings began later still.
    if (id >= earliestId) continue;
    if (difference.change.kind === 'holds') {
      stack.push(difference, edgeOf(idOfScope(difference.new!), 1));
    } else if (id === NO_ENTRY_ID && earliest) {
      // A deleted entry has no time in the new run, so it counts only if it is first in the tree.
      stack.push(difference);
    } else {
      earliest = difference;
      earliestId = id;
    }
  }
  return earliest;
}

function idInNewRun(comparison: Comparison, difference: Difference): EntryId {
  const position = difference.aligned.new;
  if (position === undefined) return NO_ENTRY_ID;
  return childKeyAt(comparison.newTrace, difference.list, position)?.id ?? NO_ENTRY_ID;
}

/** Goes down from `top` to where the walk stops first. Backwards, that is its last descendant. */
function firstStopIn(comparison: Comparison, top: Difference, step: Step): Difference {
  let current = top;
  while (step < 0 || current.change.kind === 'holds') {
    const child = differingChild(comparison, current, step);
    if (!child) break;
    current = child;
  }
  return current;
}

/** The nearest sibling in the direction of `step` that is not `same`. */
function differingSibling(
  comparison: Comparison,
  { list, position }: ChildRef,
  step: Step,
): Difference | undefined {
  const alignment = comparison.alignmentOf(list);
  if (!alignment) return undefined;
  const neighbour = Math.min(position, alignment.count) + step;
  if (neighbour < 0) return undefined;
  const { segments } = alignment;
  for (let i = segmentIndexAt(alignment, neighbour); i >= 0 && i < segments.length; i += step) {
    const { kind, mergedStart, count } = segments[i]!;
    if (kind === 'same') continue;
    const nearestInSegment = Math.min(Math.max(neighbour, mergedStart), mergedStart + count - 1);
    return differenceAt(comparison, alignment, nearestInSegment);
  }
  return undefined;
}

/** The first child that is not `same` or, going backwards, the last. */
function differingChild(
  comparison: Comparison,
  parent: Difference,
  step: Step,
): Difference | undefined {
  if (parent.aligned.kind !== 'paired' || parent.new?.role !== 'scope') return undefined;
  return differingSibling(comparison, edgeOf(idOfScope(parent.new), step), step);
}

/** Just outside a list, so that one step leads to its first child or, backwards, to its last. */
function edgeOf(list: ScopeId, step: Step): ChildRef {
  return { list, position: step > 0 ? -1 : Infinity };
}

function mergedRefOfScope(comparison: Comparison, scope: ScopeId): ChildRef | undefined {
  const ref = scope === ROOTS ? undefined : refOfScope(comparison.newTrace, scope);
  if (!ref) return undefined;
  const alignment = comparison.alignmentOf(ref.list);
  return alignment ? { list: ref.list, position: toMergedPosition(alignment, ref.position) } : ref;
}

function differenceIfAny(
  comparison: Comparison,
  { list, position }: ChildRef,
): Difference | undefined {
  const alignment = comparison.alignmentOf(list);
  if (!alignment || alignedChildAt(alignment, position).kind === 'same') return undefined;
  return differenceAt(comparison, alignment, position);
}
