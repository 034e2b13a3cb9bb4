// Writes ppx_minidebug's tables, schema version 3.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import type { Database, JSValue, Statement } from 'node-sqlite3-wasm';
import { retryWhileHeld } from '../../common/files/held-files';
import { encodeRaw } from '../../common/files/raw-text';
import type { Entry } from '../../common/model/entry';
import type { ListId } from '../../common/model/ids';
import { formatLocation } from '../../common/model/location';
import type { RunInfo } from '../../common/model/run-info';

const VERSION = `
  CREATE TABLE IF NOT EXISTS schema_version (version INTEGER PRIMARY KEY);
  INSERT OR IGNORE INTO schema_version VALUES (3);`;

const TABLES = `${VERSION}
  CREATE TABLE value_atoms (value_id INTEGER PRIMARY KEY, value_hash TEXT UNIQUE NOT NULL,
    value_content TEXT NOT NULL, value_type TEXT, size_bytes INTEGER);
  CREATE TABLE entries (scope_id INTEGER NOT NULL, seq_id INTEGER NOT NULL, child_scope_id INTEGER,
    depth INTEGER NOT NULL, message_value_id INTEGER, location_value_id INTEGER,
    data_value_id INTEGER, structure_value_id INTEGER, elapsed_start_ns INTEGER NOT NULL,
    elapsed_end_ns INTEGER, is_result BOOLEAN DEFAULT FALSE, log_level INTEGER, entry_type TEXT);
  CREATE TABLE entry_parents (scope_id INTEGER NOT NULL, parent_id INTEGER,
    PRIMARY KEY (scope_id, parent_id));`;

/** Indexes are made first. Making one of a full table is faster, but sorts all of it in memory. */
const INDEXES = `
  CREATE UNIQUE INDEX idx_entries_place ON entries (scope_id, seq_id);
  CREATE INDEX idx_entries_child_scope ON entries (child_scope_id);`;

const FOR_OTHER_TOOLS = `
  CREATE INDEX idx_entries_depth ON entries (depth);
  CREATE INDEX idx_value_hash ON value_atoms (value_hash);`;

const PARENTS = `
  INSERT OR IGNORE INTO entry_parents SELECT child_scope_id, nullif(scope_id, 0) FROM entries
    WHERE child_scope_id IS NOT NULL;`;

const META_TABLES = `${VERSION}
  CREATE TABLE IF NOT EXISTS runs (run_id INTEGER PRIMARY KEY AUTOINCREMENT, run_name TEXT,
    timestamp TEXT NOT NULL, elapsed_ns INTEGER NOT NULL, command_line TEXT, db_file TEXT NOT NULL,
    status TEXT DEFAULT 'active');
  CREATE INDEX IF NOT EXISTS idx_runs_timestamp ON runs (timestamp DESC);
  CREATE INDEX IF NOT EXISTS idx_runs_name ON runs (run_name);`;

const ROWS_PER_INSERT = 256;
const COLUMNS = 11;
const END_COLUMN = 8;
const USER_VERSION_OFFSET = 60;

function openDatabase(path: string): Database {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loading it takes 30 ms, which reading need not pay
  const sqlite = require('node-sqlite3-wasm') as { Database: typeof Database };
  return new sqlite.Database(path);
}

/** The `user_version` of a database, where a converted copy says what it was made from. */
export function stampIn(path: string): number {
  const head = Buffer.alloc(USER_VERSION_OFFSET + 4);
  const fd = retryWhileHeld(() => openSync(path, 'r'));
  try {
    readSync(fd, head);
    return head.readInt32BE(USER_VERSION_OFFSET);
  } finally {
    closeSync(fd);
  }
}

/** Rows must come in the order that their entries began, and scopes' ids grow with depth. */
export class PpxDatabase {
  private readonly db: Database;
  private readonly statements = new Map<string, Statement>();
  private readonly atoms = new LRUCache<string, number>({
    maxSize: 8e6,
    sizeCalculation: (_, text) => 50 + text.length,
  });
  private pending: JSValue[] = [];
  private stored = 0;

  /** Fills a new file at `path` with what `fill` adds. */
  static write(path: string, stamp: number, fill: (database: PpxDatabase) => void): void {
    const database = new PpxDatabase(path);
    const { db } = database;
    try {
      db.exec(`PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN; ${TABLES} ${INDEXES}`);
      fill(database);
      database.flush();
      db.exec(`PRAGMA user_version = ${stamp}; COMMIT`);
    } finally {
      for (const statement of database.statements.values()) {
        try {
          statement.finalize();
        } catch {
          // Finalizing repeats the error of the statement's last run, which is on its way up.
        }
      }
      db.close();
    }
  }

  private constructor(path: string) {
    this.db = openDatabase(path);
  }

  /** Returns the row, for `end`. `seq` orders it among its siblings. */
  add(list: ListId, seq: number, depth: number, entry: Entry): number {
    const { role, tag, name, text, location, startNs = 0, children = null } = entry;
    const isScope = role === 'scope';
    const endNs = entry.endNs ?? (entry.outcome === 'unfinished' ? null : startNs);
    if (this.pending.length === ROWS_PER_INSERT * COLUMNS) this.flush();
    this.pending.push(
      ...[list, seq, children, depth],
      name === '' && list < 0 ? null : this.atom(name, 'message'),
      location ? this.atom(formatLocation(location), 'location') : null,
      isScope ? null : this.atom(text, 'value'),
      ...[startNs, endNs, Number(role === 'result'), tag],
    );
    return this.stored + this.pending.length / COLUMNS;
  }

  end(row: number, endNs: number): void {
    if (row > this.stored) this.pending[(row - this.stored - 1) * COLUMNS + END_COLUMN] = endNs;
    else this.statement('UPDATE entries SET elapsed_end_ns = ? WHERE rowid = ?').run([endNs, row]);
  }

  /** Has `fill` add the rows, with the indexes and the table that only other readers need. */
  fillWhole(fill: () => void): void {
    this.db.exec(FOR_OTHER_TOOLS);
    fill();
    this.flush();
    this.db.exec(PARENTS);
  }

  /** For a converted copy, which has no meta database. */
  describe(run: RunInfo): void {
    this.db.exec('CREATE TABLE typetrace_run (json TEXT)');
    this.db.run('INSERT INTO typetrace_run VALUES (?)', JSON.stringify(run));
  }

  private flush(): void {
    const { pending } = this;
    if (pending.length === 0) return;
    const row = '(?, ?, ?, ?, ?, ?, ?, NULL, ?, ?, ?, 1, ?)';
    const rows = Array<string>(pending.length / COLUMNS).fill(row);
    this.statement(`INSERT INTO entries VALUES ${rows.join()}`).run(pending);
    this.stored += rows.length;
    this.pending = [];
  }

  private atom(text: string, type: string): number {
    let id = this.atoms.get(text);
    if (id === undefined) {
      const bytes = encodeRaw(text);
      const hash = createHash('md5').update(bytes).digest('hex');
      // Bound as bytes, since text would be cut at a NUL.
      const sql = `INSERT OR IGNORE INTO value_atoms
                   VALUES (NULL, ?, coalesce(CAST(? AS TEXT), ''), ?, ?)`;
      const added = this.statement(sql).run([hash, bytes, type, bytes.length]);
      const known = 'SELECT value_id FROM value_atoms WHERE value_hash = ?';
      id = Number(
        added.changes ? added.lastInsertRowid : this.statement(known).all(hash)[0]!.value_id,
      );
      this.atoms.set(text, id);
    }
    return id;
  }

  private statement(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.db.prepare(sql)));
    return statement;
  }
}

/** Lists the trace `file` in the meta database at `path`, which may have other runs already. */
export function addToMeta(path: string, file: string, run: RunInfo): void {
  const started = new Date(Date.parse(run.startedAt ?? '') || Date.now());
  const timestamp = started.toISOString().replace('T', ' ').replace('Z', '000 +00:00');
  const db = openDatabase(path);
  try {
    db.exec(META_TABLES);
    db.run(
      'INSERT INTO runs (run_name, timestamp, elapsed_ns, command_line, db_file) VALUES (?, ?, 0, ?, ?)',
      [run.name ?? null, timestamp, run.command ?? '', file],
    );
  } finally {
    db.close();
  }
}
