// Before SQLite overwrites a page, it saves the old content in the rollback journal. The journal is
// a series of segments, each a header and then a record for each saved page.
// The layout is in https://www.sqlite.org/fileformat2.html, "The Rollback Journal".
import { readAt, type ByteSource, type FileAccess } from './file-access';
import { isPageSize } from './page-size';

const MAGIC = Buffer.from('d9d505f920a163d7', 'hex');
const HEADER_SIZE = 28;

// A record is a page number, the page, and a checksum of every 200th byte of the page.
const PAGE_NUMBER_SIZE = 4;
const CHECKSUM_SIZE = 4;
const CHECKSUM_STRIDE = 200;

interface SegmentHeader {
  /** 0xffffffff means "up to the end of the file". Reading stops there anyway. */
  recordCount: number;
  /** The random number that the segment's checksums start from. */
  nonce: number;
  committedPages: number;
  sectorSize: number;
  pageSize: number;
}

/** What has been read so far of one transaction's journal, which may still be growing. */
interface JournalIndex {
  firstHeader: SegmentHeader;
  segmentNonce: number;
  recordsLeftInSegment: number;
  nextOffset: number;
  /** By page number, where the saved page lies in the journal. */
  pageOffsets: Map<number, number>;
}

/**
 * Gives the committed content of the pages that an unfinished transaction has overwritten, whether
 * its writer is still at work or was killed.
 */
export class RollbackJournal {
  private index: JournalIndex | undefined;

  constructor(
    private readonly files: FileAccess,
    private readonly path: string,
  ) {}

  /** The size of the committed database, if a transaction was open at the last `originalPage`. */
  get committedBytes(): number | undefined {
    const header = this.index?.firstHeader;
    return header && header.committedPages * header.pageSize;
  }

  /**
   * Call this after reading the page from the main file. A writer saves a page here before it
   * overwrites the page, so if this returns nothing, what was read was still the committed content.
   */
  originalPage(pageNumber: number): Buffer | undefined {
    const source = this.files.openIfPresent(this.path);
    if (!source) {
      this.index = undefined;
      return undefined;
    }
    try {
      const index = updatedIndex(source, this.index);
      this.index = index;
      const offset = index?.pageOffsets.get(pageNumber);
      return index && offset ? readAt(source, offset, index.firstHeader.pageSize) : undefined;
    } finally {
      source.close();
    }
  }
}

/** Adds what was appended since `previous`, or starts anew if another transaction has begun. */
function updatedIndex(source: ByteSource, previous?: JournalIndex): JournalIndex | undefined {
  const firstHeader = readHeader(source, 0);
  if (!firstHeader) return undefined;
  const isSameTransaction = previous?.firstHeader.nonce === firstHeader.nonce;
  const index = isSameTransaction ? previous : emptyIndex(firstHeader);
  let hasMore = true;
  while (hasMore) {
    const readNext = index.recordsLeftInSegment > 0 ? readRecord : startSegment;
    hasMore = readNext(source, index);
  }
  return index;
}

function emptyIndex(firstHeader: SegmentHeader): JournalIndex {
  return {
    firstHeader,
    segmentNonce: 0,
    recordsLeftInSegment: 0,
    nextOffset: 0,
    pageOffsets: new Map(),
  };
}

function readHeader(source: ByteSource, offset: number): SegmentHeader | undefined {
  const bytes = readAt(source, offset, HEADER_SIZE);
  const hasMagic = bytes.subarray(0, MAGIC.length).equals(MAGIC);
  if (bytes.length < HEADER_SIZE || !hasMagic) return undefined;
  const header = {
    recordCount: bytes.readUInt32BE(8),
    nonce: bytes.readUInt32BE(12),
    committedPages: bytes.readUInt32BE(16),
    sectorSize: bytes.readUInt32BE(20),
    pageSize: bytes.readUInt32BE(24),
  };
  return isPageSize(header.pageSize) && header.sectorSize >= HEADER_SIZE ? header : undefined;
}

/** A header has a sector to itself. Returns false if no further segment has records yet. */
function startSegment(source: ByteSource, index: JournalIndex): boolean {
  const { sectorSize } = index.firstHeader;
  const start = Math.ceil(index.nextOffset / sectorSize) * sectorSize;
  const header = readHeader(source, start);
  if (!header?.recordCount) return false;
  index.segmentNonce = header.nonce;
  index.recordsLeftInSegment = header.recordCount;
  index.nextOffset = start + sectorSize;
  return true;
}

/** Returns false if the next record has not been written in full. */
function readRecord(source: ByteSource, index: JournalIndex): boolean {
  const { pageSize } = index.firstHeader;
  const recordSize = PAGE_NUMBER_SIZE + pageSize + CHECKSUM_SIZE;
  const record = readAt(source, index.nextOffset, recordSize);
  if (record.length < recordSize) return false;
  let checksum = index.segmentNonce;
  for (let i = pageSize - CHECKSUM_STRIDE; i > 0; i -= CHECKSUM_STRIDE) {
    checksum += record.readUInt8(PAGE_NUMBER_SIZE + i);
  }
  if (checksum >>> 0 !== record.readUInt32BE(PAGE_NUMBER_SIZE + pageSize)) return false;
  index.pageOffsets.set(record.readUInt32BE(0), index.nextOffset + PAGE_NUMBER_SIZE);
  index.nextOffset += recordSize;
  index.recordsLeftInSegment--;
  return true;
}
