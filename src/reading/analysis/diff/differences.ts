// Going from one difference to another. Every slot that is not the same is one, or holds one.
import { idOfScope, type Change, type Entry } from '../../../common/model/entry';
import { ROOTS, type ScopeId } from '../../../common/model/ids';
import { seatOf, type Seat } from '../search/next-match';
import { mergedPosition, runIndexAt, slotAt } from './comparison';
import type { Alignment, Comparison, Slot } from './comparison';

/** Its `position` is among the merged children. */
export interface Difference extends Seat {
  oldList: ScopeId;
  slot: Slot;
  old?: Entry;
  new?: Entry;
  change: Change;
}

export function differenceAt(
  comparison: Comparison,
  alignment: Alignment,
  position: number,
): Difference {
  const slot = slotAt(alignment, position);
  const entries = comparison.entriesAt(alignment, slot);
  const change: Change =
    entries.old && entries.new
      ? comparison.changeBetween(entries.old, entries.new)
      : { kind: entries.new ? 'inserted' : 'deleted' };
  return { list: alignment.list, position, oldList: alignment.oldList, slot, ...entries, change };
}

/** The nearest sibling in that direction that is not the same. */
function siblingOf(
  comparison: Comparison,
  { list, position }: Seat,
  step: 1 | -1,
): Difference | undefined {
  const alignment = comparison.alignmentOf(list);
  if (!alignment) return undefined;
  const from = Math.min(position, alignment.count) + step;
  const { runs } = alignment;
  for (let i = from < 0 ? -1 : runIndexAt(alignment, from), run; (run = runs[i]); i += step) {
    if (run.kind === 'same') continue;
    return differenceAt(
      comparison,
      alignment,
      Math.min(Math.max(from, run.at), run.at + run.count - 1),
    );
  }
  return undefined;
}

function childOf(comparison: Comparison, parent: Difference, step: 1 | -1): Difference | undefined {
  if (parent.slot.kind !== 'paired' || parent.new?.role !== 'scope') return undefined;
  return siblingOf(comparison, edgeOf(idOfScope(parent.new), step), step);
}

function edgeOf(list: ScopeId, step: 1 | -1): Seat {
  return { list, position: step > 0 ? -1 : Infinity };
}

function mergedSeatOf(comparison: Comparison, scope: ScopeId): Seat | undefined {
  const seat = scope === ROOTS ? undefined : seatOf(comparison.next, scope);
  const alignment = seat && comparison.alignmentOf(seat.list);
  return alignment ? { ...seat, position: mergedPosition(alignment, seat.position) } : seat;
}

function ownDifference(comparison: Comparison, { list, position }: Seat): Difference | undefined {
  const alignment = comparison.alignmentOf(list);
  const isDifferent = alignment && slotAt(alignment, position).kind !== 'same';
  return isDifferent ? differenceAt(comparison, alignment, position) : undefined;
}

/** In tree order. With no `from`, the first or the last. */
export function nextDifference(
  comparison: Comparison,
  from: Seat | Difference | undefined,
  step: 1 | -1,
): Difference | undefined {
  const own = from && step > 0 && ('slot' in from ? from : ownDifference(comparison, from));
  let found = own ? childOf(comparison, own, step) : undefined;
  for (let seat: Seat | undefined = from ?? edgeOf(ROOTS, step); !found;) {
    if ((found = siblingOf(comparison, seat, step))) break;
    if (!(seat = mergedSeatOf(comparison, seat.list))) return undefined;
    const above = step < 0 ? ownDifference(comparison, seat) : undefined;
    if (above && above.change.kind !== 'holds') return above;
  }
  for (let below; step < 0 || found.change.kind === 'holds'; found = below) {
    if (!(below = childOf(comparison, found, step))) break;
  }
  return found;
}

export function* allDifferences(comparison: Comparison): Generator<Difference> {
  for (let at; (at = nextDifference(comparison, at, 1));) yield at;
}

/** The difference that happened first. In concurrent code, that need not be the first in the tree. */
export function firstDivergence(comparison: Comparison): Difference | undefined {
  const { next } = comparison;
  let [best, bestId]: [Difference | undefined, number] = [undefined, Infinity];
  const idAt = (list: ScopeId, position: number): number =>
    position < 0 ? 0 : (next.childKeys(list, position, 1)[0]?.id ?? 0);
  const way: Seat[] = [edgeOf(ROOTS, 1)];
  for (let seat; (seat = way.pop());) {
    const found = siblingOf(comparison, seat, 1);
    if (!found) continue;
    // What was deleted has no moment in the new run, and counts only if it is first in the tree.
    const id = found.slot.new === undefined ? 0 : idAt(found.list, found.slot.new);
    if (id >= bestId) continue;
    if (found.change.kind === 'holds') way.push(found, edgeOf(idOfScope(found.new!), 1));
    else if (id > 0 || !best) [best, bestId] = [found, id];
    else way.push(found);
  }
  return best;
}
