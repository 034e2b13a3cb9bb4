import { ByteWriter } from '../../format/bytes';
import { numberTag, Shape, Tag, writeNode } from '../../format/values';
import type { StoredValue, ValueNode } from '../../format/values';
import { NodeTable } from './node-table';

const NO_KEY: StoredValue = { tag: Tag.None, payload: 0 };
/** Where a tensor's snapshot has its elements. */
const ELEMENTS = 6;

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

  private value(item: unknown, isSingle = false): StoredValue {
    if (typeof item === 'number' && isSingle) return this.value(shortestSingle(item));
    if (typeof item === 'number') return { tag: numberTag(item), payload: item };
    if (typeof item === 'boolean') return { tag: item ? Tag.True : Tag.False, payload: 0 };
    if (typeof item === 'string')
      return this.node({ shape: Shape.String, label: item, omitted: 0, parts: [] });
    if (!Array.isArray(item)) return { tag: Tag.Null, payload: 0 };
    if (item.length === 0) return { tag: Tag.Undefined, payload: 0 };
    if (item.length === 1) return { tag: Tag.Double, payload: NaN };

    const [shape, label, omitted] = item as [number, string, number];
    const isTensor = shape === Shape.Tensor;
    const hasKeys =
      isTensor || shape === Shape.Object || shape === Shape.Map || shape === Shape.Error;
    const parts: StoredValue[] = [];
    for (let i = 3; i < item.length; i++) {
      if (!hasKeys) parts.push(NO_KEY);
      parts.push(this.value(item[i], isTensor ? label === 'float32' && i === ELEMENTS : isSingle));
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

/** 0.1 for the 32-bit number that as a double reads 0.10000000149011612. */
function shortestSingle(number: number): number {
  for (let digits = 7; digits <= 9 && number % 1; digits++) {
    const short = Number(number.toPrecision(digits));
    if (Math.fround(short) === number) return short;
  }
  return number;
}
