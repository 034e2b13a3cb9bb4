// A scope's children can be spread over any number of blocks. Those in the scope's own block are
// found by looking through it, and the table `late_children` counts those in each later block.
import { LRUCache } from 'lru-cache';
import { StoredRole } from '../../../common/format/codes';
import { BLOCK_SIZE, blockOf, type EntryBlock } from '../../../common/format/entry-block';
import { firstWhere } from '../../../common/model/binary-search';
import { ROOTS, type EntryId, type ScopeId } from '../../../common/model/ids';
import { DamageError } from '../../../common/model/input-error';
import type { Database } from '../../storage/sqlite/database';
import type { BlockStore } from './block-store';

/** The `min` keeps a damaged count from exceeding what a block can hold. */
const SELECT_LATE_CHILDREN = `
  SELECT block, min(CAST(children AS INTEGER), ${BLOCK_SIZE}), results FROM late_children
  WHERE scope = ? AND children > 0 ORDER BY block`;

/** The children that a scope has in one block, at positions `start` to `end - 1`. */
interface Segment {
  blockIndex: number;
  start: number;
  end: number;
  mayHaveResults: boolean;
}

/** A child that is stored at `index` in the block `entries`. */
export interface StoredChild {
  position: number;
  entries: EntryBlock;
  index: number;
}

/**
 * Finds a scope's children by position, reading only the blocks that hold them. Positions count
 * every child that was not discarded. Call its methods only inside `Database.read`.
 */
export class ScopeIndex {
  private readonly segmentsByScope = new LRUCache<ScopeId, Segment[]>({
    maxSize: 500_000,
    sizeCalculation: (segments) => 50 + segments.length,
  });

  constructor(
    private readonly db: Database,
    private readonly blocks: BlockStore,
  ) {}

  childCount(scope: ScopeId): number {
    return this.segmentsOf(scope).at(-1)?.end ?? 0;
  }

  /** The children at positions `from` up to, but not including, `to`. */
  *children(scope: ScopeId, from: number, to: number): Generator<StoredChild> {
    const segments = this.segmentsOf(scope);
    const first = firstWhere(segments.length, (i) => segments[i]!.end > from);
    for (let i = first; i < segments.length && segments[i]!.start < to; i++) {
      yield* this.childrenIn(segments[i]!, scope, from, to);
    }
  }

  /** The children from position `from` on that are results. */
  *results(scope: ScopeId, from: number): Generator<StoredChild> {
    for (const segment of this.segmentsOf(scope)) {
      if (!segment.mayHaveResults || segment.end <= from) continue;
      for (const child of this.childrenIn(segment, scope, from, Infinity)) {
        if (child.entries.roles[child.index] === StoredRole.Result) yield child;
      }
    }
  }

  /** The position of an entry among the children of `scope`, or -1 if it is not one of them. */
  positionOf(scope: ScopeId, id: EntryId): number {
    const blockIndex = blockOf(id);
    const block = this.blocks.get(blockIndex);
    const segments = this.segmentsOf(scope);
    const segment =
      segments[firstWhere(segments.length, (i) => segments[i]!.blockIndex >= blockIndex)];
    const index = id - block.entries.firstId;
    const siblings = block.childIndices(scope);
    const rank = firstWhere(siblings.length, (i) => siblings[i]! >= index);
    return segment && siblings[rank] === index ? segment.start + rank : -1;
  }

  clear(): void {
    this.segmentsByScope.clear();
  }

  private *childrenIn(
    { blockIndex, start, end }: Segment,
    scope: ScopeId,
    from: number,
    to: number,
  ): Generator<StoredChild> {
    const block = this.blocks.get(blockIndex);
    const indices = block.childIndices(scope);
    if (indices.length !== end - start) {
      throw new DamageError(`entry block ${blockIndex} does not match its index`);
    }
    const stop = Math.min(to, end);
    for (let position = Math.max(from, start); position < stop; position++) {
      yield { position, entries: block.entries, index: indices[position - start]! };
    }
  }

  private segmentsOf(scope: ScopeId): Segment[] {
    // `ROOTS` has no entry and so no block, which makes all its children late.
    const ownBlock = scope === ROOTS ? undefined : this.blocks.get(blockOf(scope));
    const ownCount = ownBlock?.childIndices(scope).length ?? 0;
    const own: Segment[] = [];
    if (ownCount > 0) {
      own.push({ blockIndex: blockOf(scope), start: 0, end: ownCount, mayHaveResults: true });
    }
    if (ownBlock && !ownBlock.hasLateChildren(scope)) return own;

    let segments = this.segmentsByScope.get(scope);
    if (!segments) {
      segments = own.concat(this.lateSegments(scope, ownCount));
      this.segmentsByScope.set(scope, segments);
    }
    return segments;
  }

  private lateSegments(scope: ScopeId, firstPosition: number): Segment[] {
    const rows = this.db.all<[number, number, number]>(SELECT_LATE_CHILDREN, scope);
    let end = firstPosition;
    return rows.map(([blockIndex, childCount, resultCount]) => {
      const start = end;
      end += childCount;
      return { blockIndex, start, end, mayHaveResults: resultCount > 0 };
    });
  }
}
