// The tree of the new run, with what only the old run has put in where it was.
import type { Address, Sides } from '../../../common/model/protocol';
import type { ChildKey, Entry, Grid, ListId, PlacedEntry } from '../../../common/model/trace';
import type { Value } from '../../../common/model/value';
import { damageEntry, ViewedTrace } from '../viewed-trace';
import { mergedPosition, slotAt, type Alignment, type Comparison } from './comparison';
import { differenceAt } from './differences';

/** The old run's lists are moved this far down, below those of any value. */
const OLD_LISTS = 2 ** 46;

export function isOldList(list: ListId): boolean {
  return list < -OLD_LISTS / 2;
}

/** Positions count the merged children, though those of a scan do not. */
export class MergedTrace extends ViewedTrace {
  /** With none, this is the new run as it is. */
  comparison: Comparison | undefined;

  constructor(private readonly own: ViewedTrace) {
    super(own);
  }

  override childCount(list: ListId): number {
    if (isOldList(list)) return this.comparison?.old.childCount(list + OLD_LISTS) ?? 0;
    return this.alignmentOf(list)?.count ?? this.own.childCount(list);
  }

  override children(list: ListId, offset: number, limit: number): Entry[] {
    const { comparison, own } = this;
    if (isOldList(list)) {
      return comparison?.old.children(list + OLD_LISTS, offset, limit).map(asDeleted) ?? [];
    }
    const relation = list < 0 ? undefined : comparison?.relationOf(list);
    if (typeof relation === 'object') {
      return rangeOf(relation, offset, limit).map((at) => this.mergedEntry(relation, at));
    }
    const entries = own.children(list, offset, limit);
    if (relation !== 'inserted') return entries;
    return entries.map((entry) => ({ ...entry, change: { kind: 'inserted' } }));
  }

  override results(list: ListId, limit: number): PlacedEntry[] {
    if (isOldList(list)) {
      const results = this.comparison?.old.results(list + OLD_LISTS, limit) ?? [];
      return results.map(({ position, entry }) => ({ position, entry: asOld(entry) }));
    }
    const [alignment, results] = [this.alignmentOf(list), this.own.results(list, limit)];
    if (!alignment) return results;
    return results
      .map((result) => mergedPosition(alignment, result.position))
      .map((position) => ({ position, entry: this.mergedEntry(alignment, position) }));
  }

  override childKeys(list: ListId, offset: number, limit: number): ChildKey[] {
    const none = { scope: 0, id: 0 };
    const alignment = this.alignmentOf(list);
    if (!alignment) return isOldList(list) ? [] : this.own.childKeys(list, offset, limit);
    const positions = rangeOf(alignment, offset, limit).map((at) => slotAt(alignment, at).new);
    const first = positions.find((position) => position !== undefined) ?? 0;
    const keys = this.own.childKeys(list, first, limit);
    return positions.map((position) => keys[(position ?? NaN) - first] ?? none);
  }

  override positionOf(scope: ListId): number {
    const position = this.own.positionOf(scope);
    const parent = this.comparison && this.own.scopeFacts(scope)?.parent;
    return parent === undefined ? position : this.mergedPosition(parent, position);
  }

  override value(id: number): Value | undefined {
    return isOldList(id) ? this.comparison?.old.value(id + OLD_LISTS) : this.own.value(id);
  }

  override grid(list: ListId): Grid {
    const old = isOldList(list) && this.comparison?.old;
    return old ? old.grid(list + OLD_LISTS) : this.own.grid(list);
  }

  override noteDamage(reason: string): void {
    this.own.noteDamage(reason);
  }

  mergedPosition(list: ListId, position: number): number {
    const alignment = this.alignmentOf(list);
    return alignment ? mergedPosition(alignment, position) : position;
  }

  /** In the new run, if that has the child. */
  ownPosition(list: ListId, position: number): number | undefined {
    const alignment = this.alignmentOf(list);
    return alignment ? slotAt(alignment, position).new : position;
  }

  mergedAddress({ scope, positions: [first, ...rest] }: Address): Address {
    return {
      scope,
      positions: first === undefined ? [] : [this.mergedPosition(scope, first), ...rest],
    };
  }

  /** What only the old run has gets the address of the scope that it is shown in. */
  ownAddress({ scope, positions: [first, ...rest] }: Address): Address {
    const position = first === undefined ? undefined : this.ownPosition(scope, first);
    return { scope, positions: position === undefined ? [] : [position, ...rest] };
  }

  /** The scopes that a child stands for. */
  sidesOf(list: ListId, position: number): Sides {
    const [{ role, children = 0 } = damageEntry('')] = this.children(list, position, 1);
    if (role !== 'scope') return {};
    if (isOldList(children)) return { old: children + OLD_LISTS };
    const alignment = this.alignmentOf(list);
    const old = alignment && this.comparison!.entriesAt(alignment, slotAt(alignment, position)).old;
    return { old: old?.children, new: children };
  }

  private alignmentOf(list: ListId): Alignment | undefined {
    return list < 0 ? undefined : this.comparison?.alignmentOf(list);
  }

  private mergedEntry(alignment: Alignment, position: number): Entry {
    const slot = slotAt(alignment, position);
    const missing = (): Entry => damageEntry('This entry is missing.');
    if (slot.kind === 'same')
      return this.own.children(alignment.list, slot.new!, 1)[0] ?? missing();
    const { old, new: next, change } = differenceAt(this.comparison!, alignment, position);
    return next ? { ...next, change } : old ? asDeleted(old) : missing();
  }
}

function rangeOf({ count }: Alignment, offset: number, limit: number): number[] {
  return Array.from({ length: Math.min(limit, count - offset) }, (_, i) => offset + i);
}

/** Its id would be taken for one of the new run. */
function asOld(entry: Entry): Entry {
  const children = entry.children === undefined ? undefined : entry.children - OLD_LISTS;
  return { ...entry, id: undefined, children };
}

function asDeleted(entry: Entry): Entry {
  return { ...asOld(entry), change: { kind: 'deleted' } };
}
