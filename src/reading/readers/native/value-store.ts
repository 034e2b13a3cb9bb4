import { LRUCache } from 'lru-cache';
import type { ValueNodeId } from '../../../common/format/codes';
import { decodeValueBlock, type ValueNode } from '../../../common/format/values';
import { DamageError } from '../../../common/model/input-error';
import type { Database } from '../../storage/sqlite/database';

// Both count stored bytes. A larger block is charged the maximum, so that it can still be cached.
const CACHE_BYTES = 2e6;
const MAX_CHARGED_BYTES = 1e6;

/** Nodes with consecutive ids. */
interface ValueBlock {
  firstId: ValueNodeId;
  nodes: ValueNode[];
  storedBytes: number;
}

/** Reads value nodes from the table `value_blocks`, and caches the decoded blocks. */
export class ValueStore {
  private readonly blocksByFirstId = new LRUCache<ValueNodeId, ValueBlock>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (block) => Math.min(1 + block.storedBytes, MAX_CHARGED_BYTES),
  });
  /** The next node is usually in the same block as the last, and then needs no query. */
  private lastUsed: ValueBlock | undefined;

  constructor(private readonly db: Database) {}

  /** Unlike the methods of the other stores, this may be called outside `Database.read`. */
  node(nodeId: ValueNodeId): ValueNode {
    return nodeIn(this.lastUsed, nodeId) ?? this.db.read(() => this.readNode(nodeId));
  }

  clear(): void {
    this.blocksByFirstId.clear();
    this.lastUsed = undefined;
  }

  private readNode(nodeId: ValueNodeId): ValueNode {
    this.lastUsed = this.blockHolding(nodeId);
    const node = nodeIn(this.lastUsed, nodeId);
    if (!node) throw new DamageError(`value ${nodeId} is missing`);
    return node;
  }

  private blockHolding(nodeId: ValueNodeId): ValueBlock | undefined {
    const sql = 'SELECT max(first_id) FROM value_blocks WHERE first_id <= ?';
    const firstId = this.db.firstNumber(sql, nodeId);
    if (firstId === undefined) return undefined;
    const cached = this.blocksByFirstId.get(firstId);
    if (cached) return cached;
    const data = this.db.firstValue('SELECT data FROM value_blocks WHERE first_id = ?', firstId);
    if (!(data instanceof Uint8Array)) return undefined;
    const block = { firstId, nodes: decodeValueBlock(firstId, data), storedBytes: data.length };
    this.blocksByFirstId.set(firstId, block);
    return block;
  }
}

function nodeIn(block: ValueBlock | undefined, nodeId: ValueNodeId): ValueNode | undefined {
  return block?.nodes[nodeId - block.firstId];
}
