import { ByteWriter } from '../../common/format/bytes';
import {
  NO_IDENTITY,
  NodeFlag,
  Shape,
  SHAPE_MASK,
  Tag,
  type ValueNodeId,
} from '../../common/format/codes';
import { numberTag, writePart, type StoredValue } from '../../common/format/values';
import { SHORT_STRING_TAG } from '../runtime/capture/tape-layout';
import { NodeTable } from './node-table';
import { RecentStrings } from './recent-strings';
import type { TapeReader } from './tape-reader';

/** The index of a tensor's elements among its keys and values. */
const TENSOR_ELEMENTS_PART = 3;
const INITIAL_STACK_SIZE = 1 << 12;

/** The elements of a float32 tensor are stored with no more digits than they have. */
enum Precision {
  Float64,
  Float32,
}

/** Turns tapes into the file's value nodes. Equal subtrees get the same id, and are stored once. */
export class ValueEncoder {
  /** The value block that is being filled: the nodes from `firstId` on. */
  readonly block = new ByteWriter();
  firstId: ValueNodeId = 1;
  private nextId: ValueNodeId = 1;
  private readonly knownNodes = new NodeTable();
  private readonly recentStrings = new RecentStrings();
  /** The parts of the nodes that have yet to be written, as a tag and a payload each. */
  private stack = new Float64Array(INITIAL_STACK_SIZE);
  private stackSize = 0;

  encode(tape: TapeReader): StoredValue {
    this.stackSize = 0;
    this.pushValue(tape, Precision.Float64);
    return { tag: this.stack[0]!, payload: this.stack[1]! };
  }

  startBlock(): void {
    this.block.length = 0;
    this.firstId = this.nextId;
  }

  /** Reads one value from the tape, writes any nodes that it needs, and pushes it on the stack. */
  private pushValue(tape: TapeReader, precision: Precision): void {
    const firstUnit = tape.unit();
    let tag: Tag = firstUnit;
    let payload = 0;
    if (firstUnit >= SHORT_STRING_TAG) {
      payload = this.encodeShortString(tape, firstUnit - SHORT_STRING_TAG);
      tag = Tag.Node;
    } else if (tag === Tag.Node) {
      payload = this.encodeNode(tape, precision);
    } else if (tag === Tag.Integer || tag === Tag.Double) {
      payload = tape.number(tag);
      if (precision === Precision.Float32) payload = shortestFloat32(payload);
      tag = numberTag(payload);
    }
    if (this.stackSize === this.stack.length) {
      const larger = new Float64Array(2 * this.stackSize);
      larger.set(this.stack);
      this.stack = larger;
    }
    this.stack[this.stackSize++] = tag;
    this.stack[this.stackSize++] = payload;
  }

  /** A node's parts are written before the node, since it may refer only to earlier nodes. */
  private encodeNode(tape: TapeReader, precision: Precision): ValueNodeId {
    const { block, stackSize: firstPartAt } = this;
    const shapeAndFlags = tape.unit();
    const shape: Shape = shapeAndFlags & SHAPE_MASK;
    const identity = shapeAndFlags & NodeFlag.HasIdentity ? tape.number(tape.unit()) : NO_IDENTITY;
    const omitted = tape.number(tape.unit());
    const partCount = tape.count();
    const labelLength = tape.count();
    const labelAt = tape.position;
    const isTensor = shape === Shape.Tensor;
    const isFloat32Tensor = isTensor && tape.text(labelLength) === 'float32';
    tape.position += labelLength;
    const errorStack = shapeAndFlags & NodeFlag.HasStack ? this.encodeErrorStack(tape) : undefined;
    const usualPrecision = isTensor ? Precision.Float64 : precision;
    for (let i = 0; i < partCount; i++) {
      const isFloat32 = isFloat32Tensor && i === TENSOR_ELEMENTS_PART;
      this.pushValue(tape, isFloat32 ? Precision.Float32 : usualPrecision);
    }

    // On a tape only these shapes have keys. In the file, every part has a key, which may be empty.
    const hasKeys =
      isTensor || shape === Shape.Object || shape === Shape.Map || shape === Shape.Error;
    const start = block.length;
    block.byte(shapeAndFlags);
    if (identity !== NO_IDENTITY) block.unsigned(identity);
    if (errorStack !== undefined) block.unsigned(errorStack);
    this.writeLabel(tape, labelAt, labelLength);
    block.unsigned(omitted);
    block.unsigned(hasKeys ? partCount / 2 : partCount);
    for (let at = firstPartAt; at < this.stackSize; at += 2) {
      if (!hasKeys) block.byte(Tag.None);
      writePart(block, this.stack[at]!, this.stack[at + 1]!);
    }
    this.stackSize = firstPartAt;
    return this.deduplicate(start);
  }

  private encodeErrorStack(tape: TapeReader): ValueNodeId {
    // The stack is always a node, so its tag says nothing.
    tape.unit();
    return this.encodeNode(tape, Precision.Float64);
  }

  private encodeShortString(tape: TapeReader, length: number): ValueNodeId {
    const at = tape.position;
    tape.position += length;
    return this.recentStrings.idOf(tape.units, at, length) || this.writeString(tape, at, length);
  }

  private writeString(tape: TapeReader, at: number, length: number): ValueNodeId {
    const { block } = this;
    const start = block.length;
    block.byte(Shape.String);
    this.writeLabel(tape, at, length);
    // Nothing is omitted, and there are no parts.
    block.unsigned(0);
    block.unsigned(0);
    const id = this.deduplicate(start);
    this.recentStrings.setId(id);
    return id;
  }

  private writeLabel(tape: TapeReader, at: number, length: number): void {
    const wasAscii = this.block.ascii(tape.units, at, length);
    if (!wasAscii) this.block.text(tape.text(length, at));
  }

  /**
   * Returns the id of the node that was just written from `start` on. If an equal node is known,
   * the new one is taken out of the block again, and the id is that of the known one.
   */
  private deduplicate(start: number): ValueNodeId {
    const { block } = this;
    const id = this.knownNodes.idOf(block.bytes, start, block.length, this.nextId);
    if (id === this.nextId) this.nextId++;
    else block.length = start;
    return id;
  }
}

/** The shortest decimal that rounds to the same float32: 0.1 for 0.10000000149011612. */
function shortestFloat32(number: number): number {
  if (Number.isInteger(number) || !Number.isFinite(number)) return number;
  // Nine digits are enough for any float32, and `Number` drops the trailing zeros of seven.
  for (let digits = 7; digits <= 9; digits++) {
    const rounded = Number(number.toPrecision(digits));
    if (Math.fround(rounded) === number) return rounded;
  }
  return number;
}
