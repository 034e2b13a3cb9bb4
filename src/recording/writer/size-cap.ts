// Keeps a trace under `maxFileSize`. Measuring the file takes a write and a query, so it is done
// rarely: each addition is charged the most bytes that it can take, and the file is measured only
// when those charges would fill it.
// Only a measurement stops the recording, so the size reached does not depend on when commits fall.

/** This covers the entry in its block, and a row in each of `late_ends` and `late_children`. */
export const MAX_BYTES_PER_ENTRY = 128;
/** A block of values fills eight pages or more, and may leave part of one unused. */
export const MAX_BYTES_PER_VALUE_BYTE = 1.125;
/** Several tables may each grow by a page at once, and the last rows of `run` must still fit. */
const SPARE_PAGES = 3;

export interface FileUse {
  pageSize: number;
  /** This leaves out the free pages, which SQLite uses again before the file grows. */
  usedPages: number;
  /** What it will take to record the ends of the scopes that are open. */
  owedBytes: number;
}

export class SizeCap {
  private roomBytes = 0;

  /** `measure` must first store all that is waiting in memory. */
  constructor(
    private readonly maxBytes: number,
    private readonly measure: () => FileUse,
  ) {}

  /** Whether `bytes` more will fit. If so, they are charged. */
  tryCharge(bytes: number): boolean {
    if (bytes > this.roomBytes) {
      const { pageSize, usedPages, owedBytes } = this.measure();
      const allowedPages = Math.floor(this.maxBytes / pageSize) - Math.floor(owedBytes / pageSize);
      this.roomBytes = (allowedPages - SPARE_PAGES - usedPages) * pageSize;
      if (bytes > this.roomBytes) return false;
    }
    this.roomBytes -= bytes;
    return true;
  }

  /** Call after a change whose cost is not known. */
  measureNextTime(): void {
    this.roomBytes = 0;
  }
}
