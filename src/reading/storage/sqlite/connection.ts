// The only module that uses sql.js, which is SQLite compiled to WebAssembly.
import initSqlJs, { type Database, type SqlJsStatic, type SqlValue, type Statement } from 'sql.js';
import type { CommittedFile } from './committed-file';

export type { SqlValue };
export type Engine = SqlJsStatic;

const SQL_COMMENTS = /--.*|\/\*[^]*?\*\//g;

let engine: Promise<Engine> | undefined;

/** sql.js looks for its WebAssembly file beside the bundle that contains it. */
export function loadEngine(): Promise<Engine> {
  engine ??= initSqlJs();
  return engine;
}

/** Runs SQL on one committed state of a file. */
export class Connection {
  /** Becomes true whenever a page comes from the file and not from SQLite's cache. */
  hasReadFile = false;
  private readonly db: Database;
  private readonly statements = new Map<string, Statement>();
  private readFailure: Error | undefined;

  constructor(sqlite: Engine, file: CommittedFile) {
    const subarray = (fromByte: number, toByte: number): Uint8Array => {
      this.hasReadFile = true;
      try {
        return file.read(fromByte, toByte);
      } catch (error) {
        // An error thrown here would unwind through SQLite and leave it in an unknown state. So
        // SQLite gets zeros, and `all` throws the error afterwards.
        this.readFailure = error as Error;
        return new Uint8Array(toByte - fromByte);
      }
    };
    // sql.js wants the whole file as an array. But Emscripten's file system only takes a `slice` of
    // that array and reads it with `subarray`, so a stand-in can load pages on demand. This is not
    // a public API: the version is pinned, and a test opens a file that is too large to load.
    const lazyBytes = { length: file.sizeBytes, subarray, slice: () => ({ subarray }) };
    this.db = new sqlite.Database(lazyBytes);
    this.db.run('PRAGMA query_only = ON');
    // No other connection shares the stand-in, so SQLite need not check its cache at each query.
    this.db.run('PRAGMA locking_mode = EXCLUSIVE');
  }

  all(sql: string, parameters: SqlValue[]): SqlValue[][] {
    const statement = this.prepared(sql);
    const rows: SqlValue[][] = [];
    try {
      statement.bind(parameters);
      while (statement.step()) rows.push(statement.get());
    } catch (error) {
      throw this.readFailure ?? error;
    } finally {
      statement.reset();
    }
    if (this.readFailure) throw this.readFailure;
    return rows;
  }

  /**
   * Yields the column names of one statement, and then its rows. Even if `sql` manages to write,
   * the write reaches only the stand-in and never the file.
   */
  *stream(sql: string): Generator<SqlValue[]> {
    const statements = this.db.iterateStatements(sql);
    const { value: statement, done } = statements.next();
    if (done) throw new Error('there is no statement');
    const rest = statements.getRemainingSQL().replace(SQL_COMMENTS, '');
    if (/[^\s;]/.test(rest)) throw new Error('there is more than one statement');
    // The first step comes first, so that a statement that fails at once yields nothing.
    let hasRow = statement.step();
    yield statement.getColumnNames();
    while (hasRow) {
      yield statement.get();
      hasRow = statement.step();
    }
  }

  close(): void {
    this.db.close();
  }

  private prepared(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.db.prepare(sql);
      this.statements.set(sql, statement);
    }
    return statement;
  }
}
