import { isBug } from '../../../common/model/bugs';
import { DamageError, InputError, messageOf } from '../../../common/model/input-error';
import { CommittedFile } from './committed-file';
import { Connection, loadEngine, type Engine, type SqlValue } from './connection';

const MAX_ATTEMPTS = 100;

/** Read-only SQL over a file that is never changed, locked or loaded whole. */
export class Database {
  /** Called when a writer has committed, and whatever was cached from earlier reads is void. */
  onChange: () => void = () => {};
  private file: CommittedFile | undefined;
  private connection: Connection | undefined;
  private isReading = false;

  static async open(path: string): Promise<Database> {
    return new Database(await loadEngine(), path);
  }

  private constructor(
    private readonly engine: Engine,
    readonly path: string,
  ) {}

  /** Runs `work`, again if need be, until all its queries have seen one committed state. */
  read<T>(work: (file: CommittedFile) => T): T {
    if (this.isReading) return work(this.file!);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const file = (this.file ??= new CommittedFile(this.path));
      try {
        const connection = this.connect(file);
        connection.touchedDisk = false;
        this.isReading = true;
        const result = work(file);
        if (!connection.touchedDisk || file.isCurrent()) return result;
      } catch (error) {
        if (file.isCurrent())
          throw error instanceof DamageError ? new DamageError(error.reason, this.path) : error;
      } finally {
        this.isReading = false;
      }
      this.refresh();
    }
    throw new InputError(`${this.path} changes faster than it can be read. Try again later.`);
  }

  /** Only inside `read`. `Row` says what a sound file holds; SQLite does not enforce it. */
  all<Row extends SqlValue[]>(sql: string, ...parameters: SqlValue[]): Row[] {
    const { connection } = this;
    if (!connection) throw new Error('A query ran outside Database.read.');
    return inSqlite(() => connection.all(sql, parameters)) as Row[];
  }

  /** A user's query: its column names, and then its rows as they are found. */
  *query(sql: string): Generator<SqlValue[]> {
    const [file, connection] = this.read((opened) => [opened, this.connection!] as const);
    try {
      yield* connection.each(sql);
    } catch (error) {
      if (file.isCurrent()) throw new InputError(`SQL error: ${messageOf(error)}.`);
    }
    if (!file.isCurrent()) throw new InputError(`${this.path} changed while it was being queried.`);
  }

  /** The first column of the first row, if that is a number. */
  number(sql: string, ...parameters: SqlValue[]): number | undefined {
    const value = this.all(sql, ...parameters)[0]?.[0];
    return typeof value === 'number' ? value : undefined;
  }

  hasTables(...names: string[]): boolean {
    const sql = "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?";
    return names.every((name) => this.number(sql, name));
  }

  /** Has the next read see the latest commit. */
  refresh(): void {
    this.close();
    this.onChange();
  }

  close(): void {
    this.connection?.close();
    this.file?.close();
    this.connection = this.file = undefined;
  }

  private connect(file: CommittedFile): Connection {
    if (!this.connection) file.check();
    return (this.connection ??= inSqlite(() => new Connection(this.engine, file)));
  }
}

/** Our own queries work on every sound trace, so where SQLite refuses one, the file is damaged. */
function inSqlite<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    // sql.js throws a plain `Error` with SQLite's message.
    const isFromSqlite = isBug(error) && (error as Error).name === 'Error';
    throw isFromSqlite ? new DamageError(messageOf(error)) : error;
  }
}
