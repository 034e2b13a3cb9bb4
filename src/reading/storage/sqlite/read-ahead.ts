import type { ByteSource } from './file-access';

const CHUNK_BYTES = 256 * 1024;

// A read that lands a little after the previous one adds 1 to a score, and reading counts as
// sequential from `SEQUENTIAL_SCORE` on. Any other read only lowers the score, because a scan of a
// table also visits the inner pages of its B-tree, which lie elsewhere in the file.
const SEQUENTIAL_SCORE = 4;
const MAX_SCORE = 8;
const JUMP_PENALTY = 2;

/** Reads a database in large chunks while it is being read from front to back. */
export class ReadAhead {
  private chunk: Buffer | undefined;
  private chunkStart = 0;
  private chunkEnd = 0;
  private previousPageStart = 0;
  private score = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly hasRollbackJournal: () => boolean,
  ) {}

  /** The page is valid until the next call. Returns nothing if the caller must read it itself. */
  page(start: number, size: number): Buffer | undefined {
    const previous = this.previousPageStart;
    this.previousPageStart = start;
    const isInChunk = start >= this.chunkStart && start + size <= this.chunkEnd;
    if (!isInChunk) {
      const isForward = start > previous && start < previous + CHUNK_BYTES;
      if (!isForward) {
        this.score = Math.max(0, this.score - JUMP_PENALTY);
        return undefined;
      }
      this.score = Math.min(MAX_SCORE, this.score + 1);
      if (this.score < SEQUENTIAL_SCORE || !this.readChunk(start, size)) return undefined;
    }
    const offset = start - this.chunkStart;
    return this.chunk!.subarray(offset, offset + size);
  }

  /**
   * A writer creates its rollback journal before it changes any page. So if there is no journal
   * after the read, the whole chunk is committed data. Returns whether the chunk can be used.
   */
  private readChunk(start: number, pageSize: number): boolean {
    this.chunkEnd = 0;
    this.chunk ??= Buffer.alloc(CHUNK_BYTES);
    const length = this.source.readInto(this.chunk, start);
    if (length < pageSize || this.hasRollbackJournal()) {
      this.score = 0;
      return false;
    }
    this.chunkStart = start;
    this.chunkEnd = start + length;
    return true;
  }
}
