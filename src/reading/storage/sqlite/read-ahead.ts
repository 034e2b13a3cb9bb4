import { existsSync, readSync } from 'node:fs';

const STRETCH_BYTES = 1 << 18;
/** Reading is taken to be sequential after this many pages, each not far past the one before. */
const STEPS = 4;

/** Reads a stretch of a database at a time while it is being read through. */
export class ReadAhead {
  private buffer: Buffer | undefined;
  private from = 0;
  private to = 0;
  private last = 0;
  private steps = 0;

  constructor(
    private readonly fd: number,
    private readonly journal: string,
  ) {}

  /** Holds until the next call. Nothing if the page must be read by itself. */
  page(start: number, size: number): Buffer | undefined {
    if (start < this.from || start + size > this.to) {
      const isOnward = start > this.last && start < this.last + STRETCH_BYTES;
      // A table's inner pages lie elsewhere, so one step aside does not end it.
      this.steps = isOnward ? Math.min(2 * STEPS, this.steps + 1) : Math.max(0, this.steps - 2);
      this.last = start;
      if (this.steps < STEPS || !isOnward || !this.fill(start, size)) return undefined;
    }
    this.last = start;
    return this.buffer!.subarray(start - this.from, start - this.from + size);
  }

  /** A writer makes its journal before it changes a page. With none, all that was read is committed. */
  private fill(start: number, size: number): boolean {
    this.to = 0;
    const length = readSync(
      this.fd,
      (this.buffer ??= Buffer.alloc(STRETCH_BYTES)),
      0,
      STRETCH_BYTES,
      start,
    );
    if (length < size || existsSync(this.journal)) {
      this.steps = 0;
      return false;
    }
    [this.from, this.to] = [start, start + length];
    return true;
  }
}
