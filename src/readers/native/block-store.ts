import { LRUCache } from 'lru-cache';
import { MalformedData } from '../../format/bytes';
import { BLOCK_SIZE, Ending, EntryBlock } from '../../format/entry-block';
import type { Database } from '../sqlite/database';

export interface IndexedBlock {
  entries: EntryBlock;
  /** For each parent, the indices of its children in this block, without the discarded. */
  childrenOf: Map<number, number[]>;
  /** The scopes of this block that have children in later ones. */
  outliving: Set<number>;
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
    if (!block) this.cache.set(index, (block = this.load(index)));
    return block;
  }

  clear(): void {
    this.cache.clear();
    this.last = undefined;
  }

  /** Past the cache, which a scan would only empty. */
  decode(index: number): EntryBlock {
    const data = this.db.all('SELECT data FROM entry_blocks WHERE id = ?', index)[0]?.[0];
    if (!(data instanceof Uint8Array)) throw new MalformedData(`entry block ${index} is missing`);
    const entries = EntryBlock.decode(index, data);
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

  private load(index: number): IndexedBlock {
    const entries = this.decode(index);
    const { firstId } = entries;
    const childrenOf = new Map<number, number[]>();
    for (let i = 0; i < entries.count; i++) {
      if (entries.endings[i] === Ending.Discarded) continue;
      const siblings = childrenOf.get(entries.parents[i]!);
      if (siblings) siblings.push(i);
      else childrenOf.set(entries.parents[i]!, [i]);
    }

    const outliving = this.db.all<[number]>(
      'SELECT DISTINCT scope FROM late_children WHERE scope BETWEEN ? AND ?',
      firstId,
      firstId + BLOCK_SIZE - 1,
    );
    return { entries, childrenOf, outliving: new Set(outliving.flat()) };
  }
}
