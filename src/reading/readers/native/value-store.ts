import { LRUCache } from 'lru-cache';
import { decodeValueBlock, type ValueNode } from '../../../common/format/values';
import { DamageError } from '../../../common/model/input-error';
import type { Database } from '../../storage/sqlite/database';

interface ValueBlock {
  firstId: number;
  nodes: ValueNode[];
  storedBytes: number;
}

export class ValueStore {
  private readonly cache = new LRUCache<number, ValueBlock>({
    maxSize: 2e6,
    sizeCalculation: (block) => Math.min(1 + block.storedBytes, 1e6),
  });
  private latest: ValueBlock | undefined;

  constructor(private readonly db: Database) {}

  /** Without a look at the file. */
  cached(id: number): ValueNode | undefined {
    return nodeIn(this.latest, id);
  }

  node(id: number): ValueNode {
    const node = nodeIn(this.latest, id) ?? nodeIn((this.latest = this.blockHolding(id)), id);
    if (!node) throw new DamageError(`value ${id} is missing`);
    return node;
  }

  clear(): void {
    this.cache.clear();
    this.latest = undefined;
  }

  private blockHolding(id: number): ValueBlock | undefined {
    const firstId = this.db.number(
      'SELECT max(first_id) FROM value_blocks WHERE first_id <= ?',
      id,
    );
    if (firstId === undefined) return undefined;
    let block = this.cache.get(firstId);
    if (!block) {
      const data = this.db.all('SELECT data FROM value_blocks WHERE first_id = ?', firstId)[0]?.[0];
      if (!(data instanceof Uint8Array)) return undefined;
      block = { firstId, nodes: decodeValueBlock(firstId, data), storedBytes: data.length };
      this.cache.set(firstId, block);
    }
    return block;
  }
}

function nodeIn(block: ValueBlock | undefined, id: number): ValueNode | undefined {
  return block?.nodes[id - block.firstId];
}
