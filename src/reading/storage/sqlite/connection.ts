import initSqlJs, { type Database, type SqlJsStatic, type SqlValue, type Statement } from 'sql.js';
import type { CommittedFile } from './committed-file';

export type { SqlValue };
export type Engine = SqlJsStatic;

let engine: Promise<Engine> | undefined;

/** sql.js finds its WebAssembly beside the script that holds it. */
export function loadEngine(): Promise<Engine> {
  return (engine ??= initSqlJs());
}

/** SQL over one committed state of a file. The only user of sql.js. */
export class Connection {
  /** Set whenever a page comes from the disk and not from SQLite's cache. */
  touchedDisk = false;
  private readonly db: Database;
  private readonly statements = new Map<string, Statement>();
  private readFailure: Error | undefined;

  constructor(sqlite: Engine, file: CommittedFile) {
    const subarray = (from: number, to: number): Uint8Array => {
      this.touchedDisk = true;
      try {
        return file.read(from, to);
      } catch (error) {
        // Thrown from here, it would unwind through SQLite and leave it in an unknown state.
        this.readFailure = error as Error;
        return new Uint8Array(to - from);
      }
    };
    // sql.js wants the whole file. But Emscripten's file system only takes a `slice` of what it is
    // given and reads from that with `subarray`, so this stand-in pages the file in on demand.
    // That is no public API: the version is pinned, and a test opens a file too large to load.
    const lazyBytes = { length: file.size, subarray, slice: () => ({ subarray }) };
    this.db = new sqlite.Database(lazyBytes);
    // No other connection shares the stand-in, so SQLite need not check its cache at each query.
    this.db.run('PRAGMA query_only = ON');
    this.db.run('PRAGMA locking_mode = EXCLUSIVE');
  }

  all(sql: string, parameters: SqlValue[]): SqlValue[][] {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.db.prepare(sql)));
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

  /** The column names, then the rows. What `sql` may write goes no further than the stand-in. */
  *each(sql: string): Generator<SqlValue[]> {
    const statements = this.db.iterateStatements(sql);
    const { value: statement, done } = statements.next();
    if (done) throw new Error('there is no statement');
    const rest = statements.getRemainingSQL().replace(/--.*|\/\*[^]*?\*\//g, '');
    if (/[^\s;]/.test(rest)) throw new Error('there is more than one statement');
    let hasRow = statement.step();
    yield statement.getColumnNames();
    for (; hasRow; hasRow = statement.step()) yield statement.get();
  }

  close(): void {
    this.db.close();
  }
}
