import { createHash } from 'node:crypto';
import { ByteWriter } from '../../format/bytes';
import { numberTag, Shape, Tag, writeNode } from '../../format/values';
import type { StoredValue, ValueNode } from '../../format/values';

/** Each of the two generations of remembered nodes holds about this many bytes. */
const GENERATION_BYTES = 16 << 20;
const BYTES_PER_MAP_ENTRY = 80;
const LONGEST_KEY = 256;
const NO_KEY: StoredValue = { tag: Tag.None, payload: 0 };

/**
 * Turns snapshots into nodes, giving equal subtrees the same id. To keep memory flat it forgets
 * nodes that have not recurred for long, and stores such a one again if it comes back.
 */
export class ValueEncoder {
  /** The nodes from `firstId` on, which make up the value block being filled. */
  readonly block = new ByteWriter();
  firstId = 1;
  private nextId = 1;
  private recent = new Map<string, number>();
  private older = new Map<string, number>();
  private recentBytes = 0;

  /** `json` is in the form that capture/snapshot.ts describes. */
  encode(json: string): StoredValue {
    const key = json.length <= LONGEST_KEY ? `j${json}` : undefined;
    const known = key === undefined ? undefined : this.recall(key);
    if (known !== undefined) return { tag: Tag.Node, payload: known };
    const value = this.value(JSON.parse(json));
    if (key !== undefined && value.tag === Tag.Node) this.remember(key, value.payload);
    return value;
  }

  startBlock(): void {
    this.block.length = 0;
    this.firstId = this.nextId;
  }

  private value(item: unknown): StoredValue {
    if (typeof item === 'number') return { tag: numberTag(item), payload: item };
    if (typeof item === 'boolean') return { tag: item ? Tag.True : Tag.False, payload: 0 };
    if (typeof item === 'string') return this.string(item);
    if (!Array.isArray(item)) return { tag: Tag.Null, payload: 0 };
    if (item.length === 0) return { tag: Tag.Undefined, payload: 0 };
    if (item.length === 1) return { tag: Tag.Double, payload: NaN };

    const [shape, label, omitted] = item as [number, string, number];
    const hasKeys = shape === Shape.Object || shape === Shape.Map || shape === Shape.Error;
    const parts: StoredValue[] = [];
    for (let i = 3; i < item.length; i++) {
      if (!hasKeys) parts.push(NO_KEY);
      parts.push(this.value(item[i]));
    }
    return this.node({ shape, label, omitted, parts });
  }

  private string(label: string): StoredValue {
    const node = { shape: Shape.String, label, omitted: 0, parts: [] };
    if (label.length > LONGEST_KEY) return this.node(node);
    let id = this.recall(`s${label}`);
    if (id === undefined) {
      writeNode(this.block, node);
      this.remember(`s${label}`, (id = this.nextId++));
    }
    return { tag: Tag.Node, payload: id };
  }

  private node(node: ValueNode): StoredValue {
    const { block } = this;
    const start = block.length;
    writeNode(block, node);
    const bytes = block.view(start);
    const key =
      bytes.length <= LONGEST_KEY
        ? `n${bytes.toString('latin1')}`
        : `h${createHash('sha256').update(bytes).digest('base64')}`;
    let id = this.recall(key);
    if (id === undefined) this.remember(key, (id = this.nextId++));
    else block.length = start;
    return { tag: Tag.Node, payload: id };
  }

  private recall(key: string): number | undefined {
    const recent = this.recent.get(key);
    if (recent !== undefined) return recent;
    const older = this.older.get(key);
    if (older !== undefined) this.remember(key, older);
    return older;
  }

  private remember(key: string, id: number): void {
    this.recent.set(key, id);
    this.recentBytes += key.length + BYTES_PER_MAP_ENTRY;
    if (this.recentBytes < GENERATION_BYTES) return;
    this.older = this.recent;
    this.recent = new Map();
    this.recentBytes = 0;
  }
}
