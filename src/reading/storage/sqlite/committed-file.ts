// sql.js is shown a database's main file and nothing else. But a killed or running writer leaves
// some committed pages in a side file, so this module merges those back in as pages are read.
// The header's layout is in https://www.sqlite.org/fileformat2.html, "The Database Header".
import { InputError } from '../../../common/model/input-error';
import { readAt, type ByteSource, type FileAccess, type FileStatus } from './file-access';
import { isPageSize, MAX_PAGE_SIZE } from './page-size';
import { ReadAhead } from './read-ahead';
import { RollbackJournal } from './rollback-journal';
import { WriteAheadLog } from './write-ahead-log';

const MAGIC = Buffer.from('SQLite format 3\0');
const HEADER_SIZE = 100;

/** Offsets of the header's fields. */
const Field = {
  PageSize: 16,
  /** Two bytes, for writing and for reading, that each hold a `JournalMode`. */
  JournalModes: 18,
  ChangeCounter: 24,
  PageCount: 28,
  /** The page count is valid only while this equals the change counter. */
  PageCountValidFor: 92,
} as const;

const JournalMode = { Rollback: 1, WriteAheadLog: 2 } as const;

export class NotSqliteError extends InputError {}

/**
 * One committed state of a SQLite file, read a page at a time. No lock is taken, so a writer can
 * commit at any moment. After reading, call `isCurrent`, and start again if it returns false.
 */
export class CommittedFile {
  /** Side files lie beside the target of a symbolic link, not beside the link. */
  readonly realPath: string;
  private readonly source: ByteSource;
  private readonly statusAtOpen: FileStatus;
  private readonly rollbackJournal: RollbackJournal;
  private readonly readAhead: ReadAhead;
  private readonly wal: WriteAheadLog | undefined;
  private readonly header: Buffer;
  private readonly pageSize: number;
  /** The size from before the transaction that was open when the file was opened, if one was. */
  private readonly bytesBeforeTransaction: number | undefined;

  constructor(
    private readonly files: FileAccess,
    private readonly path: string,
  ) {
    this.source = files.open(path);
    this.realPath = this.source.path;
    this.statusAtOpen = this.source.status();
    const journalPath = `${this.realPath}-journal`;
    this.rollbackJournal = new RollbackJournal(files, journalPath);
    this.readAhead = new ReadAhead(this.source, () => files.exists(journalPath));
    try {
      this.header = this.readHeader();
      this.wal = this.usesWal ? WriteAheadLog.open(files, `${this.realPath}-wal`) : undefined;
    } catch (error) {
      this.source.close();
      throw error;
    }
    this.bytesBeforeTransaction = this.rollbackJournal.committedBytes;
    // The field has only two bytes, so 1 stands for the largest size.
    const storedPageSize = this.headerUint32(Field.PageSize) >>> 16;
    this.pageSize = storedPageSize === 1 ? MAX_PAGE_SIZE : storedPageSize;
  }

  get sizeBytes(): number {
    return this.wal?.committedBytes ?? this.bytesBeforeTransaction ?? this.declaredBytes;
  }

  /** Whether a writer was in the middle of a transaction, or was killed in one. */
  get hasUnfinishedWrite(): boolean {
    return this.bytesBeforeTransaction !== undefined;
  }

  /** Throws an `InputError` unless this is a complete SQLite file. */
  validate(): void {
    const { header, path, sizeBytes } = this;
    if (header.length === 0) throw new InputError(`${path} is empty.`);
    if (!header.subarray(0, MAGIC.length).equals(MAGIC.subarray(0, header.length))) {
      throw new NotSqliteError(`${path} is not a SQLite database.`);
    }
    const actual = this.source.status().sizeBytes;
    if (header.length < HEADER_SIZE) {
      throw new InputError(`${path} is truncated: it ends after ${actual} bytes, in its header.`);
    }
    if (!isPageSize(this.pageSize)) {
      throw new InputError(`${path} is damaged: its header gives an impossible page size.`);
    }
    if (sizeBytes === 0) throw new InputError(`${path} is empty: nothing was committed to it.`);
    if (this.wal?.committedBytes === undefined && actual < sizeBytes) {
      throw new InputError(`${path} is truncated: it has ${actual} of its ${sizeBytes} bytes.`);
    }
  }

  /** The range must lie within one page, as each of SQLite's reads does. */
  read(fromByte: number, toByte: number): Uint8Array {
    const pageStart = fromByte - (fromByte % this.pageSize);
    const pageNumber = pageStart / this.pageSize + 1;
    const page =
      this.wal?.page(pageNumber) ??
      this.readAhead.page(pageStart, this.pageSize) ??
      this.committedPage(pageNumber, pageStart);
    if (pageNumber === 1) {
      // The write-ahead log is already merged in, so SQLite must not look for one.
      page.subarray(Field.JournalModes, Field.JournalModes + 2).fill(JournalMode.Rollback);
    }
    return page.subarray(fromByte - pageStart, toByte - pageStart);
  }

  /** Whether everything read so far belongs to the state that was opened. */
  isCurrent(): boolean {
    const status = this.files.status(this.realPath);
    // A file that was deleted can still be read while it is open.
    if (!status) return true;
    if (status.inode !== this.statusAtOpen.inode) return false;
    if (this.usesWal) {
      return status.modifiedMs === this.statusAtOpen.modifiedMs && !this.wal?.hasRestarted();
    }
    // Each commit advances the change counter in the header.
    return this.readHeader().equals(this.header);
  }

  close(): void {
    this.source.close();
    this.wal?.close();
  }

  private committedPage(pageNumber: number, pageStart: number): Buffer {
    // The main file must be read first. See `originalPage`.
    const stored = readAt(this.source, pageStart, this.pageSize);
    return this.rollbackJournal.originalPage(pageNumber) ?? stored;
  }

  private readHeader(): Buffer {
    const stored = readAt(this.source, 0, HEADER_SIZE);
    return this.rollbackJournal.originalPage(1)?.subarray(0, HEADER_SIZE) ?? stored;
  }

  private get usesWal(): boolean {
    return this.header[Field.JournalModes] === JournalMode.WriteAheadLog;
  }

  /** The size that the header gives, or the file's real size if the header gives none. */
  private get declaredBytes(): number {
    const isValid =
      this.headerUint32(Field.ChangeCounter) === this.headerUint32(Field.PageCountValidFor);
    const declared = isValid ? this.headerUint32(Field.PageCount) * this.pageSize : 0;
    return declared || this.statusAtOpen.sizeBytes;
  }

  /** Returns 0 if the header is cut short, which `validate` then reports. */
  private headerUint32(offset: number): number {
    return this.header.length < HEADER_SIZE ? 0 : this.header.readUInt32BE(offset);
  }
}
