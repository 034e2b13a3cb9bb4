import { LRUCache } from 'lru-cache';
import { BLOCK_SIZE, Ending, EntryBlock } from '../../../common/format/entry-block';
import type { ScopeId } from '../../../common/model/ids';
import { DamageError } from '../../../common/model/input-error';
import type { Database } from '../../storage/sqlite/database';

/** Works out only what it is asked, since most blocks are read for one scope. */
export class IndexedBlock {
  private readonly children = new Map<number, number[]>();
  private outliving: Set<number> | undefined;

  constructor(
    readonly entries: EntryBlock,
    private readonly db: Database,
  ) {}

  /** The indices of a scope's children in this block, without the discarded. */
  childrenOf(scope: ScopeId): number[] {
    let indices = this.children.get(scope);
    if (indices) return indices;
    this.children.set(scope, (indices = []));
    const { count, endings, firstId, parents } = this.entries;
    for (let i = Math.max(0, scope + 1 - firstId); i < count; i++) {
      if (parents[i] === scope && endings[i] !== Ending.Discarded) indices.push(i);
    }
    return indices;
  }

  /** Whether a scope of this block has children in later ones. */
  isOutlivedBy(scope: ScopeId): boolean {
    const sql = 'SELECT DISTINCT scope FROM late_children WHERE scope BETWEEN ? AND ?';
    const { firstId } = this.entries;
    this.outliving ??= new Set(
      this.db.all<[number]>(sql, firstId, firstId + BLOCK_SIZE - 1).flat(),
    );
    return this.outliving.has(scope);
  }
}

/** Decoded entry blocks, completed with what was learnt of their scopes after they were sealed. */
export class BlockStore {
  private readonly cache = new LRUCache<number, IndexedBlock>({ max: 48 });
  private last: number | undefined;

  constructor(private readonly db: Database) {}

  /** -1 if there is no block. */
  get lastIndex(): number {
    return (this.last ??= this.db.number('SELECT max(id) FROM entry_blocks') ?? -1);
  }

  get(index: number): IndexedBlock {
    let block = this.cache.get(index);
    if (!block) this.cache.set(index, (block = new IndexedBlock(this.decode(index), this.db)));
    return block;
  }

  clear(): void {
    this.cache.clear();
    this.last = undefined;
  }

  /** Past the cache, which a scan would only empty. */
  decode(index: number, reused?: EntryBlock): EntryBlock {
    const data = this.db.all('SELECT data FROM entry_blocks WHERE id = ?', index)[0]?.[0];
    if (!(data instanceof Uint8Array)) throw new DamageError(`entry block ${index} is missing`);
    const entries = EntryBlock.decode(index, data, reused);
    const { firstId } = entries;
    const lastId = firstId + BLOCK_SIZE - 1;

    const ends = this.db.all<[number, number, number]>(
      'SELECT scope, ending, end_ns FROM late_ends WHERE scope BETWEEN ? AND ?',
      firstId,
      lastId,
    );
    for (const [scope, ending, endNs] of ends) {
      entries.endings[scope - firstId] = ending;
      entries.endNs[scope - firstId] = endNs;
    }
    return entries;
  }
}
