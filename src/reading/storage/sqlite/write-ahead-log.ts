// In WAL mode, SQLite appends each changed page to this log as a frame, and copies it into the main
// file later. The layout is in https://www.sqlite.org/fileformat2.html, "The Write-Ahead Log".
import { readAt, type ByteSource, type FileAccess } from './file-access';
import { isPageSize } from './page-size';

const MAGIC = 0x377f0682;
/** Set in the magic number if the checksums read the data as big-endian words. */
const BIG_ENDIAN_BIT = 1;

// Offsets of the fields in the log's header and in a frame, in order.
const Header = { Magic: 0, PageSize: 8, Salt: 16, Checksum: 24, End: 32 } as const;
const Frame = { PageNumber: 0, PagesAtCommit: 4, Salt: 8, Checksum: 16, Page: 24 } as const;

/** The committed pages that were still in the log when it was opened. */
export class WriteAheadLog {
  /** The size of the database after the log's last commit, if it has one. */
  committedBytes: number | undefined;
  /** By page number, where the latest committed content lies in the log. */
  private readonly pageOffsets = new Map<number, number>();
  private readonly header: Buffer;
  private pageSize = 0;

  static open(files: FileAccess, path: string): WriteAheadLog | undefined {
    const source = files.openIfPresent(path);
    return source && new WriteAheadLog(source);
  }

  private constructor(private readonly source: ByteSource) {
    this.header = readAt(source, 0, Header.End);
    if (this.header.length < Header.End) return;
    const magic = this.header.readUInt32BE(Header.Magic);
    if ((magic & ~BIG_ENDIAN_BIT) !== MAGIC) return;
    this.pageSize = this.header.readUInt32BE(Header.PageSize);
    const isBigEndian = (magic & BIG_ENDIAN_BIT) !== 0;
    if (isPageSize(this.pageSize)) this.indexFrames(new RunningChecksum(isBigEndian));
  }

  page(pageNumber: number): Buffer | undefined {
    const offset = this.pageOffsets.get(pageNumber);
    return offset === undefined ? undefined : readAt(this.source, offset, this.pageSize);
  }

  /** Whether a writer has started the log again, overwriting the frames that were indexed. */
  hasRestarted(): boolean {
    return !readAt(this.source, 0, Header.End).equals(this.header);
  }

  close(): void {
    this.source.close();
  }

  /** Stops at the first frame that is incomplete, or is left over from before a restart. */
  private indexFrames(checksum: RunningChecksum): void {
    checksum.add(this.header.subarray(0, Header.Checksum));
    const salt = this.header.subarray(Header.Salt, Header.Checksum);
    const uncommitted = new Map<number, number>();
    const frameSize = Frame.Page + this.pageSize;
    for (let offset: number = Header.End; ; offset += frameSize) {
      const frame = readAt(this.source, offset, frameSize);
      if (frame.length < frameSize) return;
      checksum.add(frame.subarray(0, Frame.Salt));
      checksum.add(frame.subarray(Frame.Page));
      const hasSameSalt = frame.subarray(Frame.Salt, Frame.Checksum).equals(salt);
      if (!hasSameSalt || !checksum.matches(frame.subarray(Frame.Checksum))) return;
      uncommitted.set(frame.readUInt32BE(Frame.PageNumber), offset + Frame.Page);

      // Only the last frame of a transaction has a page count.
      const pagesAtCommit = frame.readUInt32BE(Frame.PagesAtCommit);
      if (pagesAtCommit === 0) continue;
      for (const [page, pageOffset] of uncommitted) this.pageOffsets.set(page, pageOffset);
      uncommitted.clear();
      this.committedBytes = pagesAtCommit * this.pageSize;
    }
  }
}

/** Each frame's checksum covers the header and all the frames up to it. */
class RunningChecksum {
  private first = 0;
  private second = 0;

  constructor(private readonly isBigEndian: boolean) {}

  add(bytes: Buffer): void {
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const isLittleEndian = !this.isBigEndian;
    for (let i = 0; i < bytes.length; i += 8) {
      this.first = (this.first + words.getUint32(i, isLittleEndian) + this.second) >>> 0;
      this.second = (this.second + words.getUint32(i + 4, isLittleEndian) + this.first) >>> 0;
    }
  }

  matches(stored: Buffer): boolean {
    return stored.readUInt32BE(0) === this.first && stored.readUInt32BE(4) === this.second;
  }
}
