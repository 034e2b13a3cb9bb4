// How a value travels to the writer thread: as 16-bit units, so that text needs no encoding. A value
// is its `Tag` and then, for `Integer`, one unit; for `Double`, four; and for `Node`, its shape, the
// count of what was cut (a value), the count of its parts and its label's length (two units each), the
// label, and the parts. Those of an object, a map, an error and a tensor are keys and values in turn.
// A short string has a form of its own: see `SHORT_STRING_TAG`.
import { Buffer } from 'node:buffer';
import { Shape, Tag } from '../../../common/format/values';
import { charCodeAt, copyInto, is, writeText } from '../builtins';
import { MAX_SHORT_STRING, SHORT_STRING_TAG } from '../../platforms/node/ring-layout';
import { standsAlone } from '../drop-object-prototype';

const FIRST_UNITS = 1 << 12;
const Units = Uint16Array;
const Words = Int32Array;
const bufferFrom = Buffer.from.bind(Buffer);
const double = new Float64Array(1);
const doubleUnits = new Units(double.buffer);

export class Tape {
  static {
    standsAlone(this);
  }

  length = 0;
  /** In units. Always even. */
  capacity = FIRST_UNITS;
  units = new Units(FIRST_UNITS);
  words = new Words(this.units.buffer);
  private bytes = bufferFrom(this.units.buffer);

  /** One that has no payload. */
  tag(tag: number): void {
    this.room(1)[this.length++] = tag;
  }

  number(value: number): void {
    const units = this.room(5);
    if ((value & 0xffff) === value && !is(value, -0)) {
      units[this.length++] = Tag.Integer;
      units[this.length++] = value;
      return;
    }
    double[0] = value;
    units[this.length++] = Tag.Double;
    for (let i = 0; i < 4; i++) units[this.length++] = doubleUnits[i]!;
  }

  string(text: string, omitted: number): void {
    const size = text.length;
    if (size > MAX_SHORT_STRING || omitted > 0) return this.node(Shape.String, text, omitted, 0);
    const units = this.room(1 + size);
    const at = this.length + 1;
    units[at - 1] = SHORT_STRING_TAG + size;
    for (let i = 0; i < size; i++) units[at + i] = charCodeAt(text, i);
    this.length = at + size;
  }

  /** Its `parts` must follow. */
  node(shape: number, label: string, omitted: number, parts: number): void {
    const size = label.length;
    const units = this.room(11 + size);
    units[this.length++] = Tag.Node;
    units[this.length++] = shape;
    this.number(omitted);
    let at = this.length;
    units[at++] = parts;
    units[at++] = parts >>> 16;
    units[at++] = size;
    units[at++] = size >>> 16;
    // Node's copying is slow to call, but then fast.
    if (size > MAX_SHORT_STRING) writeText(this.bytes, label, 2 * at, 'utf16le');
    else for (let i = 0; i < size; i++) units[at + i] = charCodeAt(label, i);
    this.length = at + size;
  }

  /** Text that is no value. */
  static of(text: string): Tape {
    const tape = new Tape();
    tape.room(text.length);
    writeText(tape.bytes, text, 0, 'utf16le');
    tape.length = text.length;
    return tape;
  }

  private room(size: number): Uint16Array {
    if (this.length + size > this.capacity) this.grow(2 * (this.length + size));
    return this.units;
  }

  /** A full stack must not leave the views at odds, so they are all made before any is kept. */
  private grow(capacity: number): void {
    const units = new Units(capacity);
    const words = new Words(units.buffer);
    const bytes = bufferFrom(units.buffer);
    copyInto(units, this.units);
    this.units = units;
    this.words = words;
    this.bytes = bytes;
    this.capacity = capacity;
  }
}
