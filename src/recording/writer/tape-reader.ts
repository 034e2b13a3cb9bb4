import { Tag } from '../../common/format/values';

const FIRST_WORDS = 1 << 14;
const double = new Float64Array(1);
const doubleUnits = new Uint16Array(double.buffer);

/** A tape, as capture/tape.ts describes it, put together from its chunks. */
export class TapeReader {
  length = 0;
  /** The next unit to read. */
  at = 0;
  private words = new Int32Array(FIRST_WORDS);
  units = new Uint16Array(this.words.buffer);

  clear(): void {
    this.length = this.at = 0;
  }

  /** Only the last chunk can have an odd `length`. */
  append(source: Int32Array, from: number, length: number): void {
    if (this.length + length > this.units.length) {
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
    return this.units[this.at++]!;
  }

  count(): number {
    return this.unit() | (this.unit() << 16);
  }

  /** Its `tag` has been read. */
  number(tag: number): number {
    if (tag === Tag.Integer) return this.unit();
    for (let i = 0; i < 4; i++) doubleUnits[i] = this.unit();
    return double[0]!;
  }

  text(length: number, from = this.at): string {
    return Buffer.from(this.units.buffer, 2 * from, 2 * length).toString('utf16le');
  }
}
