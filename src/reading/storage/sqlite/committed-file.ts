import { closeSync, fstatSync, openSync, realpathSync, statSync, type Stats } from 'node:fs';
import { retryWhileHeld } from '../../../common/files/held-files';
import { cannotRead, InputError } from '../../../common/model/input-error';
import { ReadAhead } from './read-ahead';
import { isPageSize, readAt } from './read-at';
import { RollbackJournal } from './rollback-journal';
import { WriteAheadLog } from './write-ahead-log';

const MAGIC = Buffer.from('SQLite format 3\0');
const HEADER_SIZE = 100;
const Field = { PageSize: 16, Versions: 18, Changes: 24, Pages: 28, PagesValidFor: 92 } as const;
const WAL_VERSION = 2;

export class NotSqlite extends InputError {}

/**
 * One committed state of a SQLite file, read a page at a time. It takes no lock, so a writer can
 * commit under it: ask `isCurrent` after reading, and start again if it is not.
 */
export class CommittedFile {
  /** Side files lie beside the target of a symbolic link, not beside the link. */
  readonly realPath: string;
  private readonly fd: number;
  private readonly opened: Stats;
  private readonly journal: RollbackJournal;
  private readonly ahead: ReadAhead;
  private readonly wal: WriteAheadLog | undefined;
  private readonly header: Buffer;
  private readonly pageSize: number;
  private readonly journaledBytes: number | undefined;

  constructor(private readonly path: string) {
    try {
      this.realPath = retryWhileHeld(() => realpathSync(path));
      const stats = retryWhileHeld(() => statSync(this.realPath));
      if (!stats.isFile()) throw new Error(`it is ${stats.isDirectory() ? 'a folder' : 'no file'}`);
      this.fd = retryWhileHeld(() => openSync(this.realPath, 'r'));
    } catch (error) {
      throw cannotRead(path, error);
    }
    this.opened = fstatSync(this.fd);
    this.journal = new RollbackJournal(`${this.realPath}-journal`);
    this.ahead = new ReadAhead(this.fd, `${this.realPath}-journal`);
    try {
      this.header = this.readHeader();
      this.wal = this.usesWal ? WriteAheadLog.open(`${this.realPath}-wal`) : undefined;
    } catch (error) {
      closeSync(this.fd);
      throw error;
    }
    this.journaledBytes = this.journal.committedBytes;
    const storedSize = this.field(Field.PageSize) >>> 16;
    this.pageSize = storedSize === 1 ? 65536 : storedSize;
  }

  get size(): number {
    return this.wal?.committedBytes ?? this.journaledBytes ?? this.declaredBytes;
  }

  /** Whether a writer was in the middle of a transaction, or was killed in one. */
  get hasUnfinishedWrite(): boolean {
    return this.journaledBytes !== undefined;
  }

  /** Throws unless this is a whole SQLite file. */
  check(): void {
    const { header, path } = this;
    if (header.length === 0) throw new InputError(`${path} is empty.`);
    if (!header.subarray(0, MAGIC.length).equals(MAGIC.subarray(0, header.length))) {
      throw new NotSqlite(`${path} is not a SQLite database.`);
    }
    const { size: actual } = fstatSync(this.fd);
    if (header.length < HEADER_SIZE) {
      throw new InputError(`${path} is truncated: it ends after ${actual} bytes, in its header.`);
    }
    if (!isPageSize(this.pageSize)) {
      throw new InputError(`${path} is damaged: its header gives an impossible page size.`);
    }
    if (this.size === 0) throw new InputError(`${path} is empty: nothing was committed to it.`);
    if (this.wal?.committedBytes === undefined && actual < this.size) {
      throw new InputError(`${path} is truncated: it has ${actual} of its ${this.size} bytes.`);
    }
  }

  /** SQLite never reads across a page boundary. */
  read(from: number, to: number): Uint8Array {
    const index = Math.floor(from / this.pageSize);
    const start = index * this.pageSize;
    const page =
      this.wal?.page(index + 1) ?? this.ahead.page(start, this.pageSize) ?? this.page(index);
    // The log is already merged in, so SQLite must not look for one.
    if (index === 0) page.subarray(Field.Versions, Field.Versions + 2).fill(1);
    return page.subarray(from - start, to - start);
  }

  /** Whether everything read so far belongs to the state that was opened. */
  isCurrent(): boolean {
    const now = retryWhileHeld(() => statSync(this.realPath, { throwIfNoEntry: false }));
    // A file that was deleted can still be read through its descriptor.
    if (!now) return true;
    if (now.ino !== this.opened.ino) return false;
    if (this.usesWal) return now.mtimeMs === this.opened.mtimeMs && !this.wal?.restarted;
    return this.readHeader().equals(this.header);
  }

  close(): void {
    closeSync(this.fd);
    this.wal?.close();
  }

  private page(index: number): Buffer {
    const stored = readAt(this.fd, index * this.pageSize, this.pageSize);
    return this.journal.original(index + 1) ?? stored;
  }

  private get usesWal(): boolean {
    return this.header[Field.Versions] === WAL_VERSION;
  }

  private get declaredBytes(): number {
    const isValid = this.field(Field.Changes) === this.field(Field.PagesValidFor);
    return (isValid && this.field(Field.Pages) * this.pageSize) || this.opened.size;
  }

  private readHeader(): Buffer {
    const stored = readAt(this.fd, 0, HEADER_SIZE);
    return this.journal.original(1)?.subarray(0, HEADER_SIZE) ?? stored;
  }

  private field(offset: number): number {
    return this.header.length < HEADER_SIZE ? 0 : this.header.readUInt32BE(offset);
  }
}
