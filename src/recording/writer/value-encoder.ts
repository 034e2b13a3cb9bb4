import { ByteWriter } from '../../common/format/bytes';
import { numberTag, Shape, Tag, writePart, type StoredValue } from '../../common/format/values';
import { SHORT_STRING_TAG } from '../platforms/node/ring-layout';
import { NodeTable } from './node-table';
import { RecentStrings } from './recent-strings';
import type { TapeReader } from './tape-reader';

/** Where a tensor has its elements, among its keys and values. */
const ELEMENTS = 3;

/** Turns tapes into nodes, giving equal subtrees the same id. */
export class ValueEncoder {
  /** The nodes from `firstId` on, which make up the value block being filled. */
  readonly block = new ByteWriter();
  firstId = 1;
  private nextId = 1;
  private readonly known = new NodeTable();
  private readonly recent = new RecentStrings();
  /** The values that are waiting for their node to be written: a tag and a payload each. */
  private stack = new Float64Array(1 << 12);
  private top = 0;

  encode(tape: TapeReader): StoredValue {
    this.top = 0;
    this.value(tape, false);
    return { tag: this.stack[0]!, payload: this.stack[1]! };
  }

  startBlock(): void {
    this.block.length = 0;
    this.firstId = this.nextId;
  }

  private value(tape: TapeReader, isSingle: boolean): void {
    let tag = tape.unit();
    let payload = 0;
    if (tag >= SHORT_STRING_TAG) {
      payload = this.shortString(tape, tag - SHORT_STRING_TAG);
      tag = Tag.Node;
    } else if (tag === Tag.Node) payload = this.node(tape, isSingle);
    else if (tag >= Tag.Integer) {
      payload = isSingle ? shortestSingle(tape.number(tag)) : tape.number(tag);
      tag = numberTag(payload);
    }
    if (this.top === this.stack.length) {
      const larger = new Float64Array(2 * this.top);
      larger.set(this.stack);
      this.stack = larger;
    }
    this.stack[this.top++] = tag;
    this.stack[this.top++] = payload;
  }

  /** Returns its id. Its parts are written first, since a node refers only to earlier ones. */
  private node(tape: TapeReader, isSingle: boolean): number {
    const { block, top } = this;
    const shape = tape.unit();
    const omitted = tape.number(tape.unit());
    const count = tape.count();
    const labelLength = tape.count();
    const labelAt = tape.at;
    const isTensor = shape === Shape.Tensor;
    const hasSingles = isTensor && tape.text(labelLength) === 'float32';
    tape.at += labelLength;
    for (let i = 0; i < count; i++)
      this.value(tape, isTensor ? hasSingles && i === ELEMENTS : isSingle);

    const hasKeys =
      isTensor || shape === Shape.Object || shape === Shape.Map || shape === Shape.Error;
    const start = block.length;
    block.byte(shape);
    this.label(tape, labelAt, labelLength);
    block.unsigned(omitted);
    block.unsigned(hasKeys ? count / 2 : count);
    for (let at = top; at < this.top; at += 2) {
      if (!hasKeys) block.byte(Tag.None);
      writePart(block, this.stack[at]!, this.stack[at + 1]!);
    }
    this.top = top;
    return this.idOfLast(start);
  }

  private shortString(tape: TapeReader, length: number): number {
    const { at } = tape;
    tape.at += length;
    return this.recent.idOf(tape.units, at, length) || this.newString(tape, at, length);
  }

  private newString(tape: TapeReader, at: number, length: number): number {
    const { block } = this;
    const start = block.length;
    block.byte(Shape.String);
    this.label(tape, at, length);
    // Nothing is omitted, and there are no parts.
    block.unsigned(0);
    block.unsigned(0);
    const id = this.idOfLast(start);
    this.recent.setId(id);
    return id;
  }

  private label(tape: TapeReader, at: number, length: number): void {
    if (!this.block.ascii(tape.units, at, length)) this.block.text(tape.text(length, at));
  }

  /** Of the node that was just written from `start` on, which is taken back if it is known. */
  private idOfLast(start: number): number {
    const { block } = this;
    const id = this.known.idOf(block.bytes, start, block.length, this.nextId);
    if (id === this.nextId) this.nextId++;
    else block.length = start;
    return id;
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
