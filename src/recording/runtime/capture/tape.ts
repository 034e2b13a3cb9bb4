import { NO_IDENTITY, NodeFlag, Shape, Tag } from '../../../common/format/codes';
import { charCodeAt, copyInto, is } from '../builtins';
import { dropObjectPrototype } from '../drop-object-prototype';
import { host } from '../seam/host';
import { DOUBLE_UNITS, MAX_SHORT_STRING, SHORT_STRING_TAG, type TapeContents } from './tape-layout';

const INITIAL_UNITS = 1 << 12;
const MAX_NUMBER_UNITS = 1 + DOUBLE_UNITS;
/** The tag, the shape, the identity, the number of cut items, and two counts of two units each. */
const MAX_NODE_HEAD_UNITS = 2 + 2 * MAX_NUMBER_UNITS + 4;

// The program may replace these globals later.
const UnitArray = Uint16Array;
const WordArray = Int32Array;

/** Two views of the same eight bytes, to split a double into units. */
const double = new Float64Array(1);
const doubleUnits = new UnitArray(double.buffer);

/** Writes values in the form that tape-layout.ts describes, into a buffer that grows. */
export class Tape implements TapeContents {
  static {
    dropObjectPrototype(this);
  }

  length = 0;
  /** In units. It is always even, so that `words` covers all of them. */
  capacity = INITIAL_UNITS;
  units = new UnitArray(INITIAL_UNITS);
  words = new WordArray(this.units.buffer);
  private copyText = host.textCopierFor(this.units);

  /** A tape that holds only the code units of `text`, for a sink's own messages. */
  static ofRawText(text: string): Tape {
    const tape = new Tape();
    tape.reserve(text.length);
    tape.copyText(text, 0);
    tape.length = text.length;
    return tape;
  }

  /** Replaces the contents with those of `other`. */
  copy(other: Tape): void {
    const { length, words: from } = other;
    if (length > this.capacity) this.grow(2 * length);
    const { words } = this;
    for (let i = 0; 2 * i < length; i++) words[i] = from[i]!;
    this.length = length;
  }

  /** Writes a value that has no payload. */
  tag(tag: Tag): void {
    this.reserve(1)[this.length++] = tag;
  }

  number(value: number): void {
    const units = this.reserve(MAX_NUMBER_UNITS);
    if ((value & 0xffff) === value && !is(value, -0)) {
      units[this.length++] = Tag.Integer;
      units[this.length++] = value;
      return;
    }
    double[0] = value;
    units[this.length++] = Tag.Double;
    for (let i = 0; i < DOUBLE_UNITS; i++) units[this.length++] = doubleUnits[i]!;
  }

  /** `omitted` counts the code units that were cut from the end of `text`. */
  string(text: string, omitted: number): void {
    const size = text.length;
    if (size > MAX_SHORT_STRING || omitted > 0) return this.node(Shape.String, text, omitted, 0);
    const units = this.reserve(1 + size);
    const at = this.length + 1;
    units[at - 1] = SHORT_STRING_TAG + size;
    for (let i = 0; i < size; i++) units[at + i] = charCodeAt(text, i);
    this.length = at + size;
  }

  /**
   * Writes the head of a node. The caller must then write the stack, if `flags` say that there is
   * one, and then `partCount` values.
   */
  node(
    shape: Shape,
    label: string,
    omitted: number,
    partCount: number,
    identity = NO_IDENTITY,
    flags = NodeFlag.None,
  ): void {
    const size = label.length;
    const units = this.reserve(MAX_NODE_HEAD_UNITS + size);
    units[this.length++] = Tag.Node;
    const hasIdentity = identity !== NO_IDENTITY;
    units[this.length++] = shape | flags | (hasIdentity ? NodeFlag.HasIdentity : NodeFlag.None);
    if (hasIdentity) this.number(identity);
    this.number(omitted);
    let at = this.length;
    units[at++] = partCount;
    units[at++] = partCount >>> 16;
    units[at++] = size;
    units[at++] = size >>> 16;
    // The host copies fast, but calling it costs more than a short loop.
    if (size > MAX_SHORT_STRING) this.copyText(label, at);
    else for (let i = 0; i < size; i++) units[at + i] = charCodeAt(label, i);
    this.length = at + size;
  }

  /** Returns the buffer, with room for `size` more units. */
  private reserve(size: number): Uint16Array {
    if (this.length + size > this.capacity) this.grow(2 * (this.length + size));
    return this.units;
  }

  /** All calls come before the first assignment, so a stack overflow cannot leave mixed buffers. */
  private grow(capacity: number): void {
    const units = new UnitArray(capacity);
    const words = new WordArray(units.buffer);
    const copyText = host.textCopierFor(units);
    copyInto(units, this.units);
    this.units = units;
    this.words = words;
    this.copyText = copyText;
    this.capacity = capacity;
  }
}
