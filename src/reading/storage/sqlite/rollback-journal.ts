// The layout is in https://www.sqlite.org/fileformat2.html, "The Rollback Journal".
import { closeSync } from 'node:fs';
import { isPageSize, openIfPresent, readAt } from './read-at';

const MAGIC = Buffer.from('d9d505f920a163d7', 'hex');
const HEADER_SIZE = 28;

interface Header {
  /** 0xffffffff means "to the end of the file", which needs no case of its own. */
  records: number;
  nonce: number;
  committedPages: number;
  sectorSize: number;
  pageSize: number;
}

/** How far one transaction's journal has been read. */
interface Progress {
  first: Header;
  nonce: number;
  recordsLeft: number;
  offset: number;
  pageOffsets: Map<number, number>;
}

/**
 * The committed content of the pages that an unfinished transaction has overwritten, whether its
 * writer is still at work or was killed.
 */
export class RollbackJournal {
  private progress: Progress | undefined;

  constructor(private readonly path: string) {}

  /** The size of the committed database as of the last look, if a transaction was open. */
  get committedBytes(): number | undefined {
    const first = this.progress?.first;
    return first && first.committedPages * first.pageSize;
  }

  /**
   * Ask after reading a page from the database: a writer fills the journal first, so a page that
   * is not here was still intact.
   */
  original(page: number): Buffer | undefined {
    const fd = openIfPresent(this.path);
    if (fd === undefined) return (this.progress = undefined);
    try {
      const progress = this.catchUp(fd);
      const offset = progress?.pageOffsets.get(page);
      return progress && offset ? readAt(fd, offset, progress.first.pageSize) : undefined;
    } finally {
      closeSync(fd);
    }
  }

  private catchUp(fd: number): Progress | undefined {
    const first = readHeader(fd, 0);
    if (!first) return (this.progress = undefined);
    if (this.progress?.first.nonce !== first.nonce) {
      this.progress = { first, nonce: 0, recordsLeft: 0, offset: 0, pageOffsets: new Map() };
    }
    const { progress } = this;
    while (progress.recordsLeft > 0 ? readRecord(fd, progress) : startSegment(fd, progress));
    return progress;
  }
}

function readHeader(fd: number, offset: number): Header | undefined {
  const bytes = readAt(fd, offset, HEADER_SIZE);
  if (bytes.length < HEADER_SIZE || !bytes.subarray(0, 8).equals(MAGIC)) return undefined;
  const header = {
    records: bytes.readUInt32BE(8),
    nonce: bytes.readUInt32BE(12),
    committedPages: bytes.readUInt32BE(16),
    sectorSize: bytes.readUInt32BE(20),
    pageSize: bytes.readUInt32BE(24),
  };
  return isPageSize(header.pageSize) && header.sectorSize >= HEADER_SIZE ? header : undefined;
}

function startSegment(fd: number, progress: Progress): boolean {
  const { sectorSize } = progress.first;
  const start = Math.ceil(progress.offset / sectorSize) * sectorSize;
  const header = readHeader(fd, start);
  if (!header?.records) return false;
  progress.nonce = header.nonce;
  progress.recordsLeft = header.records;
  progress.offset = start + sectorSize;
  return true;
}

function readRecord(fd: number, progress: Progress): boolean {
  const { pageSize } = progress.first;
  const record = readAt(fd, progress.offset, pageSize + 8);
  if (record.length < pageSize + 8) return false;
  let checksum = progress.nonce;
  for (let i = pageSize - 200; i > 0; i -= 200) checksum += record.readUInt8(4 + i);
  if (checksum >>> 0 !== record.readUInt32BE(4 + pageSize)) return false;
  progress.pageOffsets.set(record.readUInt32BE(0), progress.offset + 4);
  progress.offset += record.length;
  progress.recordsLeft--;
  return true;
}
