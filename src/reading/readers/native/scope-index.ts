import { LRUCache } from 'lru-cache';
import {
  BLOCK_SIZE,
  blockOf,
  StoredRole,
  type EntryBlock,
} from '../../../common/format/entry-block';
import { firstWhere } from '../../../common/model/binary-search';
import { ROOTS, type ScopeId } from '../../../common/model/ids';
import { DamageError } from '../../../common/model/input-error';
import type { Database } from '../../storage/sqlite/database';
import type { BlockStore } from './block-store';

/** A scope's children within one block. */
interface Stretch {
  block: number;
  /** The position of the first among all the scope's children. */
  start: number;
  count: number;
  hasResults: boolean;
}

export interface Child {
  position: number;
  entries: EntryBlock;
  index: number;
}

/** Finds the children of a scope by position, reading only the blocks that hold them. */
export class ScopeIndex {
  private readonly cache = new LRUCache<number, Stretch[]>({
    maxSize: 500_000,
    sizeCalculation: (stretches) => 50 + stretches.length,
  });

  constructor(
    private readonly db: Database,
    private readonly blocks: BlockStore,
  ) {}

  count(scope: ScopeId): number {
    const last = this.stretches(scope).at(-1);
    return last ? last.start + last.count : 0;
  }

  /** The children at positions `from` up to, but not including, `to`. */
  *range(scope: ScopeId, from: number, to: number): Generator<Child> {
    const stretches = this.stretches(scope);
    const endsAfter = (i: number): boolean => stretches[i]!.start + stretches[i]!.count > from;
    for (let i = firstWhere(stretches.length, endsAfter); i < stretches.length; i++) {
      if (stretches[i]!.start >= to) return;
      yield* this.within(scope, stretches[i]!, from, to);
    }
  }

  *results(scope: ScopeId, from: number): Generator<Child> {
    for (const stretch of this.stretches(scope)) {
      if (!stretch.hasResults || stretch.start + stretch.count <= from) continue;
      for (const child of this.within(scope, stretch, from, Infinity)) {
        if (child.entries.roles[child.index] === StoredRole.Result) yield child;
      }
    }
  }

  /** The position of the entry `id` among the children of `scope`, or -1. */
  positionOf(scope: ScopeId, id: number): number {
    const block = blockOf(id);
    const home = this.blocks.get(block);
    const { entries } = home;
    const stretches = this.stretches(scope);
    const stretch = stretches[firstWhere(stretches.length, (i) => stretches[i]!.block >= block)];
    const indices = home.childrenOf(scope);
    const at = firstWhere(indices.length, (i) => indices[i]! >= id - entries.firstId);
    return stretch && indices[at] === id - entries.firstId ? stretch.start + at : -1;
  }

  clear(): void {
    this.cache.clear();
  }

  private *within(scope: ScopeId, stretch: Stretch, from: number, to: number): Generator<Child> {
    const block = this.blocks.get(stretch.block);
    const [{ entries }, indices] = [block, block.childrenOf(scope)];
    if (indices.length !== stretch.count) {
      throw new DamageError(`entry block ${stretch.block} does not match its index`);
    }
    const end = Math.min(to, stretch.start + stretch.count);
    for (let position = Math.max(from, stretch.start); position < end; position++) {
      yield { position, entries, index: indices[position - stretch.start]! };
    }
  }

  private stretches(scope: ScopeId): Stretch[] {
    const home = scope === ROOTS ? undefined : this.blocks.get(blockOf(scope));
    const count = home?.childrenOf(scope).length ?? 0;
    const own = count ? [{ block: blockOf(scope), start: 0, count, hasResults: true }] : [];
    if (home && !home.isOutlivedBy(scope)) return own;

    let stretches = this.cache.get(scope);
    if (!stretches) this.cache.set(scope, (stretches = own.concat(this.late(scope, count))));
    return stretches;
  }

  private late(scope: ScopeId, firstPosition: number): Stretch[] {
    const rows = this.db.all<[number, number, number]>(
      `SELECT block, min(CAST(children AS INTEGER), ${BLOCK_SIZE}), results FROM late_children
       WHERE scope = ? AND children > 0 ORDER BY block`,
      scope,
    );
    let end = firstPosition;
    return rows.map(([block, count, results]) => {
      end += count;
      return { block, start: end - count, count, hasResults: results > 0 };
    });
  }
}
