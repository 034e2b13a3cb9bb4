import { Tag } from '../../common/format/codes';
import { DOUBLE_UNITS } from '../runtime/capture/tape-layout';

const INITIAL_WORDS = 1 << 14;

/** Two views of the same eight bytes, to join units into a double. */
const double = new Float64Array(1);
const doubleUnits = new Uint16Array(double.buffer);

/** Puts a tape together from its chunks, and reads it. tape-layout.ts describes what it holds. */
export class TapeReader {
  /** In units. */
  length = 0;
  /** The index of the next unit to read. */
  position = 0;
  private words = new Int32Array(INITIAL_WORDS);
  units = new Uint16Array(this.words.buffer);

  clear(): void {
    this.length = 0;
    this.position = 0;
  }

  /**
   * Adds `length` units, from the word `from` on. Only a tape's last chunk can have an odd length.
   */
  append(source: Int32Array, from: number, length: number): void {
    if (this.length + length > this.units.length) {
      // A word holds two units, so this is twice the room that is needed.
      const larger = new Int32Array(this.length + length);
      larger.set(this.words);
      this.words = larger;
      this.units = new Uint16Array(larger.buffer);
    }
    const { words } = this;
    const first = this.length >> 1;
    for (let i = 0; 2 * i < length; i++) words[first + i] = source[from + i]!;
    this.length += length;
  }

  unit(): number {
    return this.units[this.position++]!;
  }

  /** Reads a count that takes two units. */
  count(): number {
    return this.unit() | (this.unit() << 16);
  }

  /** Reads the payload of a number, whose `tag` the caller has read. */
  number(tag: Tag): number {
    if (tag === Tag.Integer) return this.unit();
    for (let i = 0; i < DOUBLE_UNITS; i++) doubleUnits[i] = this.unit();
    return double[0]!;
  }

  /** Unlike the other readers, this does not move `position`. */
  text(length: number, from = this.position): string {
    return Buffer.from(this.units.buffer, 2 * from, 2 * length).toString('utf16le');
  }
}
