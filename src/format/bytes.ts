/** Stored bytes that no writer would have produced. */
export class MalformedData extends Error {}

const ENDS_TOO_SOON = 'a block ends too soon';

/** Integers are LEB128, exact up to 2^53; signed ones are zigzagged, exact up to 2^52. */
export class ByteWriter {
  private buffer = Buffer.allocUnsafeSlow(1 << 16);
  length = 0;

  byte(value: number): void {
    this.reserve(1);
    this.buffer[this.length++] = value;
  }

  unsigned(value: number): void {
    this.reserve(8);
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) {
      this.buffer[this.length++] = (rest & 0x7f) | 0x80;
    }
    this.buffer[this.length++] = rest;
  }

  signed(value: number): void {
    this.unsigned(value < 0 ? -2 * value - 1 : 2 * value);
  }

  double(value: number): void {
    this.reserve(8);
    this.length = this.buffer.writeDoubleLE(value, this.length);
  }

  /** UTF-8, or UTF-16 for text with a lone surrogate, which UTF-8 cannot hold. */
  text(value: string): void {
    const wide = !value.isWellFormed();
    const encoding = wide ? 'utf16le' : 'utf8';
    const size = Buffer.byteLength(value, encoding);
    this.unsigned(size * 2 + Number(wide));
    this.reserve(size);
    this.length += this.buffer.write(value, this.length, encoding);
  }

  /** What was written, and unused room after it; valid until the next write. */
  get bytes(): Uint8Array {
    return this.buffer;
  }

  /** What was written; valid until the next write. */
  view(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(size: number): void {
    if (this.length + size <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + size));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}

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
    if (byte === undefined) throw new MalformedData(ENDS_TOO_SOON);
    return byte;
  }

  /** The first 28 bits are read with integer operations, which allocate nothing. */
  unsigned(): number {
    let value = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const byte = this.byte();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    return value + this.highBits();
  }

  signed(): number {
    const zigzag = this.unsigned();
    if (zigzag < 2 ** 28) return zigzag & 1 ? ~(zigzag >> 1) : zigzag >> 1;
    return zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2;
  }

  double(): number {
    return this.buffer.readDoubleLE(this.take(8));
  }

  text(): string {
    const head = this.unsigned();
    const start = this.take(Math.floor(head / 2));
    return this.buffer.toString(head % 2 ? 'utf16le' : 'utf8', start, this.at);
  }

  private highBits(): number {
    let value = 0;
    for (let scale = 2 ** 28; scale <= 2 ** 49; scale *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new MalformedData('a number is too long');
  }

  private take(size: number): number {
    if (this.at + size > this.buffer.length) throw new MalformedData(ENDS_TOO_SOON);
    this.at += size;
    return this.at - size;
  }
}
