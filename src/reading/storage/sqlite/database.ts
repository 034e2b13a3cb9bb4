// How every reader queries a SQLite file. A running program may commit to the file at any moment,
// so queries run inside `Database.read`, which repeats them if a commit got in between.
import { isBug } from '../../../common/model/bugs';
import { DamageError, InputError, messageOf } from '../../../common/model/input-error';
import { CommittedFile } from './committed-file';
import { Connection, loadEngine, type Engine, type SqlValue } from './connection';
import type { FileAccess } from './file-access';
import { FILE_SYSTEM } from './file-system';

const MAX_ATTEMPTS = 100;

/** Read-only SQL. It never changes the file, locks it, or loads all of it into memory. */
export class Database {
  /**
   * Called when a newer commit is taken in. The owner must drop what it cached from older reads.
   */
  onChange: () => void = () => {};
  private file: CommittedFile | undefined;
  private connection: Connection | undefined;
  private isReading = false;

  /** The file is not touched until the first `read`. */
  static async open(path: string, files: FileAccess = FILE_SYSTEM): Promise<Database> {
    return new Database(await loadEngine(), files, path);
  }

  private constructor(
    private readonly engine: Engine,
    private readonly files: FileAccess,
    readonly path: string,
  ) {}

  /**
   * Runs `work` so that all its queries see one committed state. If a writer commits meanwhile,
   * `work` is run again, so it must be safe to repeat. A nested call joins the outer one.
   */
  read<T>(work: (file: CommittedFile) => T): T {
    if (this.isReading) return work(this.file!);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      this.file ??= new CommittedFile(this.files, this.path);
      const { file } = this;
      try {
        const connection = this.connect(file);
        connection.hasReadFile = false;
        this.isReading = true;
        const result = work(file);
        if (!connection.hasReadFile || file.isCurrent()) return result;
      } catch (error) {
        // A mix of two states can look like damage, so an error counts only if nothing changed.
        if (file.isCurrent()) {
          throw error instanceof DamageError ? new DamageError(error.reason, this.path) : error;
        }
      } finally {
        this.isReading = false;
      }
      this.refresh();
    }
    throw new InputError(`${this.path} changes faster than it can be read. Try again later.`);
  }

  /**
   * Call this only inside `read`. `Row` describes what an intact file holds. SQLite does not
   * enforce column types, so a damaged file may give others.
   */
  all<Row extends SqlValue[]>(sql: string, ...parameters: SqlValue[]): Row[] {
    const { connection } = this;
    if (!connection) throw new Error('A query ran outside Database.read.');
    return sqliteErrorsAsDamage(() => connection.all(sql, parameters)) as Row[];
  }

  /** The first column of the first row. Call this only inside `read`. */
  firstValue(sql: string, ...parameters: SqlValue[]): SqlValue | undefined {
    return this.all(sql, ...parameters)[0]?.[0];
  }

  /** Like `firstValue`, but returns nothing unless the value is a number. */
  firstNumber(sql: string, ...parameters: SqlValue[]): number | undefined {
    const value = this.firstValue(sql, ...parameters);
    return typeof value === 'number' ? value : undefined;
  }

  /** Call this only inside `read`. */
  hasTables(...names: string[]): boolean {
    const sql = "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?";
    return names.every((name) => this.firstNumber(sql, name));
  }

  /**
   * Runs SQL that a user wrote. It yields the column names, and then the rows as they are found.
   * Rows cannot be taken back, so a commit in between is an error and not a reason to repeat.
   */
  *streamUserQuery(sql: string): Generator<SqlValue[]> {
    const file = this.read((opened) => opened);
    try {
      yield* this.connection!.stream(sql);
    } catch (error) {
      if (file.isCurrent()) throw new InputError(`SQL error: ${messageOf(error)}.`);
    }
    if (!file.isCurrent()) throw new InputError(`${this.path} changed while it was being queried.`);
  }

  /** Closes the file, so that the next `read` opens it again and sees the latest commit. */
  refresh(): void {
    this.close();
    this.onChange();
  }

  close(): void {
    this.connection?.close();
    this.file?.close();
    this.connection = undefined;
    this.file = undefined;
  }

  private connect(file: CommittedFile): Connection {
    if (!this.connection) {
      file.validate();
      this.connection = sqliteErrorsAsDamage(() => new Connection(this.engine, file));
    }
    return this.connection;
  }
}

/** Our own queries work on every intact trace, so if SQLite rejects one, the file is damaged. */
function sqliteErrorsAsDamage<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    // sql.js throws a plain `Error` with SQLite's message.
    const isFromSqlite = isBug(error) && (error as Error).name === 'Error';
    throw isFromSqlite ? new DamageError(messageOf(error)) : error;
  }
}
