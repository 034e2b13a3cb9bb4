// The tree of the new run, with what only the old run has put in where it was.
import type { Address } from '../../../common/model/address';
import {
  idOfScope,
  type ChildKey,
  type Entry,
  type PlacedEntry,
} from '../../../common/model/entry';
import {
  fromOldRunList,
  isOldRunList,
  isScopeList,
  toOldRunList,
  type EntryId,
  type ListId,
  type ScopeId,
} from '../../../common/model/ids';
import type { ComparedScopes } from '../../../common/model/protocol';
import type { Grid } from '../../../common/model/trace';
import type { Value } from '../../../common/model/value';
import { damageEntry, ViewedTrace } from '../viewed-trace';
import { mergedPosition, slotAt, type Alignment, type Comparison } from './comparison';
import { differenceAt } from './differences';

/** Positions count the merged children, though those of a scan do not. */
export class MergedTrace extends ViewedTrace {
  /** With none, this is the new run as it is. */
  comparison: Comparison | undefined;

  constructor(private readonly own: ViewedTrace) {
    super(own);
  }

  override childCount(list: ListId): number {
    if (isOldRunList(list)) return this.comparison?.old.childCount(fromOldRunList(list)) ?? 0;
    return this.alignmentOf(list)?.count ?? this.own.childCount(list);
  }

  override children(list: ListId, offset: number, limit: number): Entry[] {
    const { comparison, own } = this;
    if (isOldRunList(list)) {
      return comparison?.old.children(fromOldRunList(list), offset, limit).map(asDeleted) ?? [];
    }
    const relation = isScopeList(list) ? comparison?.relationOf(list) : undefined;
    if (typeof relation === 'object') {
      return rangeOf(relation, offset, limit).map((at) => this.mergedEntry(relation, at));
    }
    const entries = own.children(list, offset, limit);
    if (relation !== 'inserted') return entries;
    return entries.map((entry) => ({ ...entry, change: { kind: 'inserted' } }));
  }

  override results(list: ListId, limit: number): PlacedEntry[] {
    if (isOldRunList(list)) {
      const results = this.comparison?.old.results(fromOldRunList(list), limit) ?? [];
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
    if (!alignment) return isOldRunList(list) ? [] : this.own.childKeys(list, offset, limit);
    const positions = rangeOf(alignment, offset, limit).map((at) => slotAt(alignment, at).new);
    const first = positions.find((position) => position !== undefined) ?? 0;
    const keys = this.own.childKeys(list, first, limit);
    return positions.map((position) => keys[(position ?? NaN) - first] ?? none);
  }

  override positionOf(scope: ScopeId): number {
    const position = this.own.positionOf(scope);
    const parent = this.comparison && this.own.scopeFacts(scope)?.parent;
    return parent === undefined ? position : this.mergedPosition(parent, position);
  }

  override value(id: EntryId | ListId): Value | undefined {
    return isOldRunList(id) ? this.comparison?.old.value(fromOldRunList(id)) : this.own.value(id);
  }

  override grid(list: ListId): Grid {
    const old = isOldRunList(list) && this.comparison?.old;
    return old ? old.grid(fromOldRunList(list)) : this.own.grid(list);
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
  sidesOf(list: ListId, position: number): ComparedScopes {
    const [{ role, children = 0 } = damageEntry('')] = this.children(list, position, 1);
    if (role !== 'scope') return {};
    if (isOldRunList(children)) return { old: fromOldRunList(children) as ScopeId };
    const alignment = this.alignmentOf(list);
    const old = alignment && this.comparison!.entriesAt(alignment, slotAt(alignment, position)).old;
    return { old: old && idOfScope(old), new: children as ScopeId };
  }

  private alignmentOf(list: ListId): Alignment | undefined {
    return isScopeList(list) ? this.comparison?.alignmentOf(list) : undefined;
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
  const children = entry.children === undefined ? undefined : toOldRunList(entry.children);
  return { ...entry, id: undefined, children };
}

function asDeleted(entry: Entry): Entry {
  return { ...asOld(entry), change: { kind: 'deleted' } };
}
