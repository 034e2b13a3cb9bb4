// The native file's encodings of numbers and text.
import { DamageError } from '../model/input-error';

const ENDS_TOO_SOON = 'a block ends too soon';
const INITIAL_BYTES = 1 << 16;

/** The most that a double, or an integer below 2^53, takes. */
export const MAX_NUMBER_BYTES = 8;

/** Maps 0, -1, 1, -2, … to 0, 1, 2, 3, …, so that a small negative number is also short. */
export function zigzag(value: number): number {
  return value < 0 ? -2 * value - 1 : 2 * value;
}

/**
 * Writes `value` at `from` as LEB128: seven bits a byte, lowest first, with the top bit set in all
 * bytes but the last. Returns the position after it.
 */
export function putUnsigned(bytes: Uint8Array, from: number, value: number): number {
  let at = from;
  let large = value;
  // Shifts work on 32 bits only, so a larger number is first brought down by division.
  for (; large > 0x7fffffff; large = Math.floor(large / 0x80)) bytes[at++] = large | 0x80;
  let rest = large | 0;
  for (; rest >= 0x80; rest >>= 7) bytes[at++] = rest | 0x80;
  bytes[at++] = rest;
  return at;
}

/** A buffer that grows. Unsigned integers are exact up to 2^53, and signed ones up to 2^52. */
export class ByteWriter {
  private buffer = Buffer.allocUnsafeSlow(INITIAL_BYTES);
  length = 0;

  byte(value: number): void {
    this.room(1)[this.length++] = value;
  }

  unsigned(value: number): void {
    this.length = putUnsigned(this.room(MAX_NUMBER_BYTES), this.length, value);
  }

  signed(value: number): void {
    this.unsigned(zigzag(value));
  }

  double(value: number): void {
    this.length = this.room(MAX_NUMBER_BYTES).writeDoubleLE(value, this.length);
  }

  /** UTF-8, or UTF-16 for text with a lone surrogate, which UTF-8 cannot hold. */
  text(value: string): void {
    const isWide = !value.isWellFormed();
    const encoding = isWide ? 'utf16le' : 'utf8';
    const size = Buffer.byteLength(value, encoding);
    this.unsigned(size * 2 + Number(isWide));
    this.length += this.room(size).write(value, this.length, encoding);
  }

  /**
   * A much faster `text`, for code units. Returns false and writes nothing unless all are ASCII.
   */
  ascii(units: Uint16Array, from: number, length: number): boolean {
    const bytes = this.room(MAX_NUMBER_BYTES + length);
    let at = putUnsigned(bytes, this.length, 2 * length);
    for (let i = from; i < from + length; i++) {
      if (units[i]! >= 0x80) return false;
      bytes[at++] = units[i]!;
    }
    this.length = at;
    return true;
  }

  /** What was written, and unused room after it; valid until the next write. */
  get bytes(): Uint8Array {
    return this.buffer;
  }

  /** What was written; valid until the next write. */
  view(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  /** The buffer, with room for `size` more bytes from `length` on. */
  room(size: number): Buffer {
    if (this.length + size <= this.buffer.length) return this.buffer;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + size));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
    return larger;
  }
}

/** Reads what `ByteWriter` wrote. Throws `DamageError` if the bytes run out. */
export class ByteReader {
  private readonly buffer: Buffer;
  private at = 0;

  constructor(data: Uint8Array) {
    this.buffer = Buffer.from(data.buffer, data.byteOffset, data.length);
  }

  get done(): boolean {
    return this.at === this.buffer.length;
  }

  byte(): number {
    const byte = this.buffer[this.at++];
    if (byte === undefined) throw new DamageError(ENDS_TOO_SOON);
    return byte;
  }

  /** Most numbers take one or two bytes. Only those are handled here, so that V8 inlines this. */
  unsigned(): number {
    const first = this.buffer[this.at]!;
    if (first < 0x80) {
      this.at++;
      return first;
    }
    const second = this.buffer[this.at + 1]!;
    if (second < 0x80) {
      this.at += 2;
      return (first & 0x7f) | (second << 7);
    }
    return this.longUnsigned();
  }

  /** The first 28 bits are read with integer operations, which allocate nothing. */
  private longUnsigned(): number {
    let value = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const byte = this.byte();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    return value + this.highBits();
  }

  /** Undoes `zigzag`, with integer operations where the number is small enough for them. */
  signed(): number {
    const stored = this.unsigned();
    if (stored < 2 ** 28) return stored & 1 ? ~(stored >> 1) : stored >> 1;
    return stored % 2 ? -(stored + 1) / 2 : stored / 2;
  }

  double(): number {
    return this.buffer.readDoubleLE(this.take(8));
  }

  text(): string {
    const head = this.unsigned();
    const isWide = head % 2 === 1;
    const start = this.take(Math.floor(head / 2));
    return this.buffer.toString(isWide ? 'utf16le' : 'utf8', start, this.at);
  }

  private highBits(): number {
    let value = 0;
    for (let scale = 2 ** 28; scale <= 2 ** 49; scale *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new DamageError('a number is too long');
  }

  /** Skips `size` bytes, and returns where they start. */
  private take(size: number): number {
    if (this.at + size > this.buffer.length) throw new DamageError(ENDS_TOO_SOON);
    this.at += size;
    return this.at - size;
  }
}
