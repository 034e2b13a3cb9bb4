// The layout is in https://www.sqlite.org/fileformat2.html, "The Write-Ahead Log".
import { closeSync } from 'node:fs';
import { isPageSize, openIfPresent, readAt } from './read-at';

const HEADER_SIZE = 32;
const FRAME_HEADER_SIZE = 24;
const MAGIC = 0x377f0682;

/** The committed pages that have not yet been copied into the database, as of opening. */
export class WriteAheadLog {
  committedBytes: number | undefined;
  private readonly pageOffsets = new Map<number, number>();
  private readonly header: Buffer;
  private pageSize = 0;

  static open(path: string): WriteAheadLog | undefined {
    const fd = openIfPresent(path);
    return fd === undefined ? undefined : new WriteAheadLog(fd);
  }

  private constructor(private readonly fd: number) {
    this.header = readAt(fd, 0, HEADER_SIZE);
    if (this.header.length < HEADER_SIZE || (this.header.readUInt32BE(0) & ~1) !== MAGIC) return;
    this.pageSize = this.header.readUInt32BE(8);
    if (isPageSize(this.pageSize)) this.indexFrames();
  }

  page(page: number): Buffer | undefined {
    const offset = this.pageOffsets.get(page);
    return offset === undefined ? undefined : readAt(this.fd, offset, this.pageSize);
  }

  /** Whether a writer has begun the log anew, over the frames that were indexed. */
  get restarted(): boolean {
    return !readAt(this.fd, 0, HEADER_SIZE).equals(this.header);
  }

  close(): void {
    closeSync(this.fd);
  }

  private indexFrames(): void {
    const checksum = new RunningChecksum((this.header.readUInt32BE(0) & 1) === 1);
    checksum.add(this.header.subarray(0, 24));
    const uncommitted = new Map<number, number>();
    const frameSize = FRAME_HEADER_SIZE + this.pageSize;
    for (let offset = HEADER_SIZE; ; offset += frameSize) {
      const frame = readAt(this.fd, offset, frameSize);
      if (frame.length < frameSize) return;
      checksum.add(frame.subarray(0, 8));
      checksum.add(frame.subarray(FRAME_HEADER_SIZE));
      const hasOurSalt = frame.subarray(8, 16).equals(this.header.subarray(16, 24));
      if (!hasOurSalt || !checksum.matches(frame.subarray(16))) return;
      uncommitted.set(frame.readUInt32BE(0), offset + FRAME_HEADER_SIZE);
      const pagesAtCommit = frame.readUInt32BE(4);
      if (pagesAtCommit === 0) continue;
      for (const [page, at] of uncommitted) this.pageOffsets.set(page, at);
      uncommitted.clear();
      this.committedBytes = pagesAtCommit * this.pageSize;
    }
  }
}

class RunningChecksum {
  private first = 0;
  private second = 0;

  constructor(private readonly bigEndian: boolean) {}

  add(bytes: Buffer): void {
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let i = 0; i < bytes.length; i += 8) {
      this.first = (this.first + words.getUint32(i, !this.bigEndian) + this.second) >>> 0;
      this.second = (this.second + words.getUint32(i + 4, !this.bigEndian) + this.first) >>> 0;
    }
  }

  matches(stored: Buffer): boolean {
    return stored.readUInt32BE(0) === this.first && stored.readUInt32BE(4) === this.second;
  }
}
