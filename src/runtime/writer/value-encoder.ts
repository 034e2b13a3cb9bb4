import { ByteWriter } from '../../format/bytes';
import { numberTag, Shape, Tag, writeNode } from '../../format/values';
import type { StoredValue, ValueNode } from '../../format/values';
import { NodeTable } from './node-table';

const NO_KEY: StoredValue = { tag: Tag.None, payload: 0 };

/** Turns snapshots into nodes, giving equal subtrees the same id. */
export class ValueEncoder {
  /** The nodes from `firstId` on, which make up the value block being filled. */
  readonly block = new ByteWriter();
  firstId = 1;
  private nextId = 1;
  private readonly known = new NodeTable();

  /** `json` is in the form that capture/snapshot.ts describes. */
  encode(json: string): StoredValue {
    return this.value(JSON.parse(json));
  }

  startBlock(): void {
    this.block.length = 0;
    this.firstId = this.nextId;
  }

  private value(item: unknown): StoredValue {
    if (typeof item === 'number') return { tag: numberTag(item), payload: item };
    if (typeof item === 'boolean') return { tag: item ? Tag.True : Tag.False, payload: 0 };
    if (typeof item === 'string')
      return this.node({ shape: Shape.String, label: item, omitted: 0, parts: [] });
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

  private node(node: ValueNode): StoredValue {
    const { block } = this;
    const start = block.length;
    writeNode(block, node);
    const id = this.known.idOf(block.bytes, start, block.length, this.nextId);
    if (id === this.nextId) this.nextId++;
    else block.length = start;
    return { tag: Tag.Node, payload: id };
  }
}
