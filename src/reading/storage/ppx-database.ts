// Writes a database in ppx_minidebug's tables, for an export or for a converted copy.
import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Database, JSValue, Statement } from 'node-sqlite3-wasm';
import { encodeRaw } from '../../common/files/raw-text';
import type { Entry } from '../../common/model/entry';
import { isScopeList, type ListId } from '../../common/model/ids';
import { formatLocation } from '../../common/model/location';
import type { RunInfo } from '../../common/model/run-info';
import {
  CREATE_EXTRA_INDEXES,
  CREATE_INDEXES,
  CREATE_META_TABLES,
  CREATE_TABLES,
  FILL_ENTRY_PARENTS,
} from './ppx-schema';

/** One row of an `INSERT INTO entries`. `structure_value_id` and `log_level` never vary. */
const ROW_PLACEHOLDERS = '(?, ?, ?, ?, ?, ?, ?, NULL, ?, ?, ?, 1, ?)';
const PARAMETERS_PER_ROW = 11;
/** Which of a row's parameters is `elapsed_end_ns`. */
const END_NS_PARAMETER = 8;
const ROWS_PER_INSERT = 256;

/** The content is bound as bytes, because a bound text would be cut at its first NUL. */
const INSERT_ATOM = `INSERT OR IGNORE INTO value_atoms
  VALUES (NULL, ?, coalesce(CAST(? AS TEXT), ''), ?, ?)`;
const SELECT_ATOM_ID = 'SELECT value_id FROM value_atoms WHERE value_hash = ?';
const UPDATE_END = 'UPDATE entries SET elapsed_end_ns = ? WHERE rowid = ?';

function openDatabase(path: string): Database {
  // Loading the library takes 30 ms, which a command that only reads should not pay.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const sqlite = require('node-sqlite3-wasm') as { Database: typeof Database };
  return new sqlite.Database(path);
}

/**
 * The reader relies on two rules: entries are added in the order that they began, and a scope's id
 * is greater than its parent's.
 */
export class PpxDatabase {
  private readonly db: Database;
  private readonly statements = new Map<string, Statement>();
  private readonly atomIds = new LRUCache<string, number>({
    maxSize: 8e6,
    sizeCalculation: (_, text) => 50 + text.length,
  });
  /** The parameters of the rows that wait for the next insert. */
  private pending: JSValue[] = [];
  private insertedRows = 0;

  /** Creates a database at `path` with the entries that `fill` adds. */
  static write(
    path: string,
    fill: (database: PpxDatabase) => void,
    { userVersion = 0 } = {},
  ): void {
    const database = new PpxDatabase(path);
    const { db } = database;
    try {
      db.exec('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN');
      // Indexing a full table would be faster, but would sort all of it in memory.
      db.exec(`${CREATE_TABLES} ${CREATE_INDEXES}`);
      fill(database);
      database.flush();
      db.exec(`PRAGMA user_version = ${userVersion}; COMMIT`);
    } finally {
      database.close();
    }
  }

  private constructor(path: string) {
    this.db = openDatabase(path);
  }

  /** Adds an entry to `list`, where `seq` orders it among its siblings. Returns its rowid. */
  add(list: ListId, seq: number, depth: number, entry: Entry): number {
    const { role, tag, name, text, location, startNs = 0, children = null } = entry;
    const endNs = entry.endNs ?? (entry.outcome === 'unfinished' ? null : startNs);
    const isUnnamedPart = name === '' && !isScopeList(list);
    if (this.pending.length === ROWS_PER_INSERT * PARAMETERS_PER_ROW) this.flush();
    this.pending.push(
      list,
      seq,
      children,
      depth,
      isUnnamedPart ? null : this.atomId(name, 'message'),
      location ? this.atomId(formatLocation(location), 'location') : null,
      role === 'scope' ? null : this.atomId(text, 'value'),
      startNs,
      endNs,
      Number(role === 'result'),
      tag,
    );
    return this.insertedRows + this.pending.length / PARAMETERS_PER_ROW;
  }

  /** Sets the end time of a scope that was added as unfinished. */
  setEnd(rowid: number, endNs: number): void {
    const pendingRow = rowid - this.insertedRows - 1;
    if (pendingRow >= 0) this.pending[pendingRow * PARAMETERS_PER_ROW + END_NS_PARAMETER] = endNs;
    else this.prepared(UPDATE_END).run([endNs, rowid]);
  }

  /** Runs `addEntries`, and also builds the indexes and the table that only other tools need. */
  fillForOtherTools(addEntries: () => void): void {
    this.db.exec(CREATE_EXTRA_INDEXES);
    addEntries();
    this.flush();
    this.db.exec(FILL_ENTRY_PARENTS);
  }

  /** Stores the run in a table of our own, since a converted copy has no meta database. */
  storeRunInfo(run: RunInfo): void {
    this.db.exec('CREATE TABLE typetrace_run (json TEXT)');
    this.db.run('INSERT INTO typetrace_run VALUES (?)', JSON.stringify(run));
  }

  private flush(): void {
    const rowCount = this.pending.length / PARAMETERS_PER_ROW;
    if (rowCount === 0) return;
    const placeholders = Array<string>(rowCount).fill(ROW_PLACEHOLDERS).join();
    this.prepared(`INSERT INTO entries VALUES ${placeholders}`).run(this.pending);
    this.insertedRows += rowCount;
    this.pending = [];
  }

  /** The id of the atom that holds `text`. The atom is added if it is new. */
  private atomId(text: string, type: 'message' | 'location' | 'value'): number {
    const cached = this.atomIds.get(text);
    if (cached !== undefined) return cached;
    const bytes = encodeRaw(text);
    const hash = createHash('md5').update(bytes).digest('hex');
    const insert = this.prepared(INSERT_ATOM).run([hash, bytes, type, bytes.length]);
    const isNew = insert.changes > 0;
    const id = Number(
      isNew ? insert.lastInsertRowid : this.prepared(SELECT_ATOM_ID).all(hash)[0]!.value_id,
    );
    this.atomIds.set(text, id);
    return id;
  }

  private prepared(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.db.prepare(sql);
      this.statements.set(sql, statement);
    }
    return statement;
  }

  private close(): void {
    for (const statement of this.statements.values()) {
      try {
        statement.finalize();
      } catch {
        // Finalizing repeats the error of the statement's last run, which was already thrown.
      }
    }
    this.db.close();
  }
}

/** Lists a trace in the meta database at `metaPath`, which may have other runs already. */
export function addRunToMeta(metaPath: string, traceBaseName: string, run: RunInfo): void {
  const started = new Date(Date.parse(run.startedAt ?? '') || Date.now());
  // ppx_minidebug writes times as `2025-01-31 12:00:00.000000 +00:00`.
  const timestamp = started.toISOString().replace('T', ' ').replace('Z', '000 +00:00');
  const db = openDatabase(metaPath);
  try {
    db.exec(CREATE_META_TABLES);
    db.run(
      'INSERT INTO runs (run_name, timestamp, elapsed_ns, command_line, db_file) VALUES (?, ?, 0, ?, ?)',
      [run.name ?? null, timestamp, run.command ?? '', traceBaseName],
    );
  } finally {
    db.close();
  }
}
