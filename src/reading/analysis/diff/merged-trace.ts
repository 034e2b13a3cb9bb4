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
  NOT_A_SCOPE,
  toOldRunList,
  type EntryId,
  type ListId,
  type ScopeId,
} from '../../../common/model/ids';
import type { ComparedScopes } from '../../../common/model/protocol';
import type { Grid } from '../../../common/model/trace';
import type { Value } from '../../../common/model/value';
import { childAt, NO_ENTRY_ID } from '../child-ref';
import { missingEntry, ViewedTrace } from '../viewed-trace';
import { alignedChildAt, toMergedPosition, type Alignment } from './alignment';
import type { Comparison } from './comparison';
import { differenceAt } from './differences';

/**
 * Two runs as one trace: the tree of the new run, with the deleted entries of the old run put back
 * where they were. Each entry that differs has a `change`.
 *
 * Positions are merged positions (see alignment.ts), except in the batches of `scan`, which has
 * only the new run. The lists under a deleted entry have ids of their own; see `toOldRunList`.
 */
export class MergedTrace extends ViewedTrace {
  /** Without a comparison, this trace is the new run as it is. */
  comparison: Comparison | undefined;

  constructor(private readonly newRun: ViewedTrace) {
    super(newRun);
  }

  override childCount(list: ListId): number {
    if (isOldRunList(list)) return this.oldRun?.childCount(fromOldRunList(list)) ?? 0;
    return this.alignmentOf(list)?.count ?? this.newRun.childCount(list);
  }

  override children(list: ListId, offset: number, limit: number): Entry[] {
    if (isOldRunList(list)) {
      return this.oldRun?.children(fromOldRunList(list), offset, limit).map(asDeleted) ?? [];
    }
    const relation = isScopeList(list) ? this.comparison?.relationOf(list) : undefined;
    if (typeof relation === 'object') {
      return positionsIn(relation, offset, limit).map((position) =>
        this.mergedEntry(relation, position),
      );
    }
    const entries = this.newRun.children(list, offset, limit);
    return relation === 'inserted' ? entries.map(asInserted) : entries;
  }

  override results(list: ListId, limit: number): PlacedEntry[] {
    if (isOldRunList(list)) {
      const results = this.oldRun?.results(fromOldRunList(list), limit) ?? [];
      return results.map(({ position, entry }) => ({ position, entry: withOldRunIds(entry) }));
    }
    const alignment = this.alignmentOf(list);
    const results = this.newRun.results(list, limit);
    if (!alignment) return results;
    return results.map((result) => {
      const position = toMergedPosition(alignment, result.position);
      return { position, entry: this.mergedEntry(alignment, position) };
    });
  }

  /** Keys refer to the new run, so a deleted entry gets a key that identifies nothing. */
  override childKeys(list: ListId, offset: number, limit: number): ChildKey[] {
    if (isOldRunList(list)) return [];
    const alignment = this.alignmentOf(list);
    if (!alignment) return this.newRun.childKeys(list, offset, limit);
    const newPositions = positionsIn(alignment, offset, limit).map(
      (position) => alignedChildAt(alignment, position).new,
    );
    const newOffset = newPositions.find((position) => position !== undefined) ?? 0;
    const keys = this.newRun.childKeys(list, newOffset, limit);
    return newPositions.map((position) => {
      const key = position === undefined ? undefined : keys[position - newOffset];
      return key ?? { scope: NOT_A_SCOPE, id: NO_ENTRY_ID };
    });
  }

  override positionOf(scope: ScopeId): number {
    const position = this.newRun.positionOf(scope);
    if (!this.comparison) return position;
    const info = this.newRun.scopeInfo(scope);
    return info ? this.mergedPosition(info.parent, position) : position;
  }

  override value(id: EntryId | ListId): Value | undefined {
    return isOldRunList(id) ? this.oldRun?.value(fromOldRunList(id)) : this.newRun.value(id);
  }

  override grid(list: ListId): Grid {
    if (this.oldRun && isOldRunList(list)) return this.oldRun.grid(fromOldRunList(list));
    return this.newRun.grid(list);
  }

  override noteDamage(reason: string): void {
    this.newRun.noteDamage(reason);
  }

  mergedPosition(list: ListId, newPosition: number): number {
    const alignment = this.alignmentOf(list);
    return alignment ? toMergedPosition(alignment, newPosition) : newPosition;
  }

  /** The reverse of `mergedPosition`. Returns nothing for a deleted child. */
  newRunPosition(list: ListId, mergedPosition: number): number | undefined {
    const alignment = this.alignmentOf(list);
    return alignment ? alignedChildAt(alignment, mergedPosition).new : mergedPosition;
  }

  /** Only the first position changes. The others are inside a value, whose parts are not merged. */
  mergedAddress({ scope, positions: [first, ...rest] }: Address): Address {
    if (first === undefined) return { scope, positions: [] };
    return { scope, positions: [this.mergedPosition(scope, first), ...rest] };
  }

  /**
   * The reverse of `mergedAddress`. A deleted entry gets the address of the scope that it is shown
   * in.
   */
  newRunAddress({ scope, positions: [first, ...rest] }: Address): Address {
    const position = first === undefined ? undefined : this.newRunPosition(scope, first);
    return { scope, positions: position === undefined ? [] : [position, ...rest] };
  }

  /** The scope that a merged child stands for in each run. */
  comparedScopesAt(list: ListId, position: number): ComparedScopes {
    const entry = childAt(this, list, position);
    if (entry?.role !== 'scope') return {};
    if (isOldRunList(entry.children!)) return { old: fromOldRunList(entry.children) as ScopeId };
    const alignment = this.alignmentOf(list);
    const entries =
      alignment && this.comparison!.entriesOf(alignment, alignedChildAt(alignment, position));
    return { old: entries?.old && idOfScope(entries.old), new: idOfScope(entry) };
  }

  private get oldRun(): ViewedTrace | undefined {
    return this.comparison?.oldTrace;
  }

  private alignmentOf(list: ListId): Alignment | undefined {
    return isScopeList(list) ? this.comparison?.alignmentOf(list) : undefined;
  }

  private mergedEntry(alignment: Alignment, position: number): Entry {
    const child = alignedChildAt(alignment, position);
    if (child.kind === 'same')
      return childAt(this.newRun, alignment.list, child.new!) ?? missingEntry();
    const difference = differenceAt(this.comparison!, alignment, position);
    if (difference.new) return { ...difference.new, change: difference.change };
    return difference.old ? asDeleted(difference.old) : missingEntry();
  }
}

function positionsIn({ count }: Alignment, offset: number, limit: number): number[] {
  return Array.from({ length: Math.min(limit, count - offset) }, (_, i) => offset + i);
}

/** The entry's `id` is dropped, since it would be taken for an id of the new run. */
function withOldRunIds(entry: Entry): Entry {
  const children = entry.children === undefined ? undefined : toOldRunList(entry.children);
  return { ...entry, id: undefined, children };
}

function asDeleted(entry: Entry): Entry {
  return { ...withOldRunIds(entry), change: { kind: 'deleted' } };
}

function asInserted(entry: Entry): Entry {
  return { ...entry, change: { kind: 'inserted' } };
}
