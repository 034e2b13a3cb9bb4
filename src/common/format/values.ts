// How values are stored: small ones in place, and all others as nodes in `value_blocks`.
import { DamageError } from '../model/input-error';
import { ByteReader, type ByteWriter } from './bytes';
import {
  NO_IDENTITY,
  NodeFlag,
  Shape,
  SHAPE_MASK,
  Tag,
  type ObjectIdentity,
  type ValueNodeId,
} from './codes';

/** A whole number from this size on is stored as a double, which then takes no more room. */
const INTEGER_LIMIT = 2 ** 48;

export interface StoredValue {
  tag: Tag;
  /** The number, or the node's id; 0 for other tags. */
  payload: number;
}

export interface ValueNode {
  shape: Shape;
  label: string;
  omitted: number;
  /** Keys and values in turn. The key of an element is `Tag.None`. */
  parts: StoredValue[];
  /** `NO_IDENTITY` for a string or the like, and in the formats before version 3. */
  identity: ObjectIdentity;
  isOverBudget: boolean;
  /** For an error, an array of frames. Each is an array of function, path, line and column. */
  stack: ValueNodeId | undefined;
}

export function numberTag(value: number): Tag {
  const isSmallInteger = Number.isInteger(value) && Math.abs(value) < INTEGER_LIMIT;
  return isSmallInteger && !Object.is(value, -0) ? Tag.Integer : Tag.Double;
}

/** Writes one key or one value of a node. */
export function writePart(out: ByteWriter, tag: Tag, payload: number): void {
  out.byte(tag);
  if (tag === Tag.Integer) out.signed(payload);
  else if (tag === Tag.Double) out.double(payload);
  else if (tag === Tag.Node) out.unsigned(payload);
}

export function readPayload(input: ByteReader, tag: Tag): number {
  if (tag === Tag.Integer) return input.signed();
  if (tag === Tag.Double) return input.double();
  if (tag === Tag.Node) return input.unsigned();
  if (tag > Tag.Node) throw new DamageError(`a value has the unknown tag ${tag}`);
  return 0;
}

/** Refuses a node that refers to itself or a later node, so the result never has a cycle. */
export function decodeValueBlock(firstId: ValueNodeId, data: Uint8Array): ValueNode[] {
  const input = new ByteReader(data);
  const nodes: ValueNode[] = [];
  while (!input.done) nodes.push(readNode(input, firstId + nodes.length));
  return nodes;
}

function readNode(input: ByteReader, id: ValueNodeId): ValueNode {
  const head = input.byte();
  const shape: Shape = head & SHAPE_MASK;
  if (shape > Shape.Write) throw new DamageError(`a value has the unknown shape ${shape}`);
  const node: ValueNode = {
    shape,
    identity: head & NodeFlag.HasIdentity ? input.unsigned() : NO_IDENTITY,
    stack: head & NodeFlag.HasStack ? checkEarlier(input.unsigned(), id) : undefined,
    isOverBudget: (head & NodeFlag.IsOverBudget) !== 0,
    label: input.text(),
    omitted: input.unsigned(),
    parts: [],
  };
  const keysAndValues = 2 * input.unsigned();
  for (let i = 0; i < keysAndValues; i++) {
    const tag: Tag = input.byte();
    const payload = readPayload(input, tag);
    node.parts.push({ tag, payload: tag === Tag.Node ? checkEarlier(payload, id) : payload });
  }
  return node;
}

function checkEarlier(referred: ValueNodeId, referrer: ValueNodeId): ValueNodeId {
  if (referred >= referrer) throw new DamageError('a value refers to a later one');
  return referred;
}
