import { DamageError } from '../model/input-error';
import { ByteReader, type ByteWriter } from './bytes';

/** Small values stand in place; all others are nodes in `value_blocks`, referred to by id. */
export const Tag = {
  None: 0,
  Undefined: 1,
  Null: 2,
  False: 3,
  True: 4,
  Integer: 5,
  Double: 6,
  Node: 7,
} as const;

export interface StoredValue {
  tag: number;
  /** The number, or the node's id; 0 for other tags. */
  payload: number;
}

export const Shape = {
  /** `label` is the string, and `omitted` counts the code units cut from its end. */
  String: 0,
  /** `label` is shown as it is: a bigint, a symbol, a function, `<circular>`. */
  Atom: 1,
  /** For these, `label` is the class, and `omitted` counts the items that were cut. */
  Object: 2,
  Array: 3,
  Map: 4,
  Set: 5,
  /** `label` is the name and the message. */
  Error: 6,
  /** The arguments of one `log(...)`. */
  Line: 7,
  /** The rows of one `log.table(...)`. */
  Table: 8,
  /**
   * `label` is the type of the elements. The first part is an array of `TENSOR_FACTS` and then the
   * shape, the second the elements as nested arrays, and the rest are other properties.
   */
  Tensor: 9,
} as const;

export const TENSOR_FACTS = [
  ...(['min', 'max', 'mean', 'nans', 'infinities'] as const),
  ...(['firstNan', 'firstInfinity', 'infinity'] as const),
];

export interface ValueNode {
  shape: number;
  label: string;
  omitted: number;
  /** Keys and values in turn. The key of an element is `Tag.None`. */
  parts: StoredValue[];
}

export function numberTag(value: number): number {
  const isSmallInteger = Number.isInteger(value) && Math.abs(value) < 2 ** 48;
  return isSmallInteger && !Object.is(value, -0) ? Tag.Integer : Tag.Double;
}

export function writePart(out: ByteWriter, tag: number, payload: number): void {
  out.byte(tag);
  if (tag === Tag.Integer) out.signed(payload);
  else if (tag === Tag.Double) out.double(payload);
  else if (tag === Tag.Node) out.unsigned(payload);
}

export function readPayload(input: ByteReader, tag: number): number {
  if (tag === Tag.Integer) return input.signed();
  if (tag === Tag.Double) return input.double();
  if (tag === Tag.Node) return input.unsigned();
  if (tag > Tag.Node) throw new DamageError(`a value has the unknown tag ${tag}`);
  return 0;
}

/** A node refers only to earlier ones, so what this returns has no cycle. */
export function decodeValueBlock(firstId: number, data: Uint8Array): ValueNode[] {
  const input = new ByteReader(data);
  const nodes: ValueNode[] = [];
  while (!input.done) {
    const shape = input.byte();
    if (shape > Shape.Tensor) throw new DamageError(`a value has the unknown shape ${shape}`);
    const node: ValueNode = { shape, label: input.text(), omitted: input.unsigned(), parts: [] };
    for (let left = 2 * input.unsigned(); left > 0; left--) {
      const tag = input.byte();
      const payload = readPayload(input, tag);
      if (tag === Tag.Node && payload >= firstId + nodes.length) {
        throw new DamageError('a value refers to a later one');
      }
      node.parts.push({ tag, payload });
    }
    nodes.push(node);
  }
  return nodes;
}
