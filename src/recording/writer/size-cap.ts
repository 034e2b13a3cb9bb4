// Keeps a trace under `maxFileSize`. Measuring the file takes a write and a query, so each addition
// is charged the most that it can take, and the file is measured when those charges would fill it.
// Only a measurement stops the recording, so the size reached does not depend on when commits fall.

/** An entry in its block, and the rows that it needs if it ends, or lies, outside its parent's block. */
export const MOST_BYTES_PER_ENTRY = 128;
/** A block of values fills eight pages or more, and may leave part of one unused. */
export const MOST_BYTES_PER_VALUE_BYTE = 1.125;
/** Tables grow by whole pages, several at once if it so happens, and the run's last rows are to come. */
const SPARE_PAGES = 3;

export interface FileUse {
  pageSize: number;
  /** Leaves out the free pages, which are used again before the file grows. */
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
  take(bytes: number): boolean {
    if (bytes > this.roomBytes) {
      const { pageSize, usedPages, owedBytes } = this.measure();
      const pages = Math.floor(this.maxBytes / pageSize) - Math.floor(owedBytes / pageSize);
      this.roomBytes = (pages - SPARE_PAGES - usedPages) * pageSize;
      if (bytes > this.roomBytes) return false;
    }
    this.roomBytes -= bytes;
    return true;
  }

  /** For after a change whose cost is not known. */
  measureNextTime(): void {
    this.roomBytes = 0;
  }
}
