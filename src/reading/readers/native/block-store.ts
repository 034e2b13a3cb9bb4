import { LRUCache } from 'lru-cache';
import { Ending } from '../../../common/format/codes';
import { BLOCK_SIZE, EntryBlock } from '../../../common/format/entry-block';
import type { ScopeId } from '../../../common/model/ids';
import { DamageError } from '../../../common/model/input-error';
import type { Database } from '../../storage/sqlite/database';

const CACHED_BLOCKS = 48;

type LateEndRow = [scope: ScopeId, ending: Ending, endNs: number];

/**
 * A block of entries that can say where a scope's children are. It works that out for one scope at
 * a time, since most blocks are read for only one.
 */
export class IndexedBlock {
  private readonly childIndicesByScope = new Map<ScopeId, number[]>();
  private scopesWithLateChildren: Set<ScopeId> | undefined;

  constructor(
    readonly entries: EntryBlock,
    private readonly db: Database,
  ) {}

  /** The indices in this block of a scope's children, without those that were discarded. */
  childIndices(scope: ScopeId): number[] {
    const cached = this.childIndicesByScope.get(scope);
    if (cached) return cached;
    const indices: number[] = [];
    const { count, endings, firstId, parents } = this.entries;
    // Children come after their parent.
    for (let i = Math.max(0, scope + 1 - firstId); i < count; i++) {
      if (parents[i] === scope && endings[i] !== Ending.Discarded) indices.push(i);
    }
    this.childIndicesByScope.set(scope, indices);
    return indices;
  }

  /** Whether a scope of this block has children in later blocks. */
  hasLateChildren(scope: ScopeId): boolean {
    if (!this.scopesWithLateChildren) {
      const sql = 'SELECT DISTINCT scope FROM late_children WHERE scope BETWEEN ? AND ?';
      const { firstId } = this.entries;
      const rows = this.db.all<[number]>(sql, firstId, firstId + BLOCK_SIZE - 1);
      this.scopesWithLateChildren = new Set(rows.flat());
    }
    return this.scopesWithLateChildren.has(scope);
  }
}

/** Reads and caches the table `entry_blocks`. Call its methods only inside `Database.read`. */
export class BlockStore {
  private readonly cache = new LRUCache<number, IndexedBlock>({ max: CACHED_BLOCKS });
  private cachedLastIndex: number | undefined;

  constructor(private readonly db: Database) {}

  /** -1 if the trace has no block. */
  get lastIndex(): number {
    this.cachedLastIndex ??= this.db.firstNumber('SELECT max(id) FROM entry_blocks') ?? -1;
    return this.cachedLastIndex;
  }

  get(blockIndex: number): IndexedBlock {
    let block = this.cache.get(blockIndex);
    if (!block) {
      block = new IndexedBlock(this.readUncached(blockIndex), this.db);
      this.cache.set(blockIndex, block);
    }
    return block;
  }

  /** For a scan, which reads each block once and would only push useful ones out of the cache. */
  readUncached(blockIndex: number, reusable?: EntryBlock): EntryBlock {
    const data = this.db.firstValue('SELECT data FROM entry_blocks WHERE id = ?', blockIndex);
    if (!(data instanceof Uint8Array)) {
      throw new DamageError(`entry block ${blockIndex} is missing`);
    }
    const entries = EntryBlock.decode(blockIndex, data, reusable);
    this.applyLateEnds(entries);
    return entries;
  }

  clear(): void {
    this.cache.clear();
    this.cachedLastIndex = undefined;
  }

  /** A full block is never rewritten, so a scope that ended later has its end in `late_ends`. */
  private applyLateEnds({ firstId, endings, endNs }: EntryBlock): void {
    const sql = 'SELECT scope, ending, end_ns FROM late_ends WHERE scope BETWEEN ? AND ?';
    const rows = this.db.all<LateEndRow>(sql, firstId, firstId + BLOCK_SIZE - 1);
    for (const [scope, ending, lateEndNs] of rows) {
      endings[scope - firstId] = ending;
      endNs[scope - firstId] = lateEndNs;
    }
  }
}
