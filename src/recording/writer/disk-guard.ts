// Keeps a trace that has no size cap from filling the disk, which would break the traced program
// and others too.
import { statfsSync } from 'node:fs';

/** This much is left free or, on a disk that is nearly full, half of what was free at the start. */
const RESERVE_BYTES = 2 ** 30;
/** Other programs write too, so the disk is asked at least this often. */
const MAX_BYTES_BETWEEN_CHECKS = 2 ** 24;
/** A row takes more room in the file than its fields do, and so does SQLite's rollback journal. */
const SAFETY_FACTOR = 4;

export class DiskGuard {
  /** What was free at the last check. */
  freeBytes: number;
  private readonly reserveBytes: number;
  private checkAtBytes = 0;

  constructor(private readonly path: string) {
    this.freeBytes = freeBytesAt(path);
    this.reserveBytes = Math.min(RESERVE_BYTES, this.freeBytes / 2);
  }

  /** Whether it is time to commit and to ask `hasRoom`. */
  isDue(writtenBytes: number): boolean {
    return writtenBytes >= this.checkAtBytes;
  }

  /** All of `writtenBytes` must be on the disk. */
  hasRoom(writtenBytes: number): boolean {
    this.freeBytes = freeBytesAt(this.path);
    const roomBytes = this.freeBytes - this.reserveBytes;
    this.checkAtBytes =
      writtenBytes + Math.min(MAX_BYTES_BETWEEN_CHECKS, roomBytes / SAFETY_FACTOR);
    return roomBytes > 0;
  }
}

/** `Infinity` if the file system does not say, as some network and virtual ones do not. */
function freeBytesAt(path: string): number {
  try {
    const { bavail, blocks, bsize } = statfsSync(path);
    return blocks > 0 ? bavail * bsize : Infinity;
  } catch {
    return Infinity;
  }
}
