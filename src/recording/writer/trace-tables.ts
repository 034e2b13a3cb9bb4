import type { Database, JSValue, Statement } from 'node-sqlite3-wasm';
import { SCHEMA, type RunRecord } from '../../common/format/schema';
import type { SiteRecord } from '../../common/model/site';

/** The native file's tables, written in transactions. */
export class TraceTables {
  private readonly db: Database;
  private readonly statements = new Map<string, Statement>();
  private files = 0;

  constructor(sqlite: { Database: typeof Database }, path: string, run: RunRecord) {
    this.db = new sqlite.Database(path);
    // The journal alone makes a commit survive a killed process. Syncing would add power cuts.
    this.db.exec(`PRAGMA synchronous = OFF; BEGIN; ${SCHEMA}`);
    this.setRun(run);
    this.commit();
  }

  /** Including what is not yet committed. */
  pages(): { pageSize: number; usedPages: number } {
    const sql = `SELECT page_size AS size, page_count - freelist_count AS used
                 FROM pragma_page_size, pragma_page_count, pragma_freelist_count`;
    const [row] = this.statement(sql).all();
    return { pageSize: Number(row?.size), usedPages: Number(row?.used) };
  }

  setRun(run: Partial<RunRecord>): void {
    for (const [key, value] of Object.entries(run)) {
      if (value !== undefined) this.run('REPLACE INTO run VALUES (?, ?)', key, value);
    }
  }

  addFile(path: string, source: string, firstSite: number, sites: SiteRecord[]): void {
    const file = ++this.files;
    // Bound as bytes, since text would be cut at a NUL.
    this.run('INSERT INTO files VALUES (?, ?, CAST(? AS TEXT))', file, path, Buffer.from(source));
    for (const [i, site] of sites.entries()) {
      this.run(
        'INSERT INTO sites VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
        ...[firstSite + i, file, site.kind, site.name, site.mode, site.level],
        ...[site.annotation ?? null, site.flat ?? false],
        ...[site.startLine, site.startColumn, site.endLine, site.endColumn],
      );
    }
  }

  /** REPLACE would write the new block before it frees the old one, and so leave the file larger. */
  putEntryBlock(index: number, entries: number, data: Uint8Array): void {
    this.run('DELETE FROM entry_blocks WHERE id = ?', index);
    this.run('INSERT INTO entry_blocks VALUES (?, ?, ?)', index, entries, data);
  }

  putValueBlock(firstId: number, data: Uint8Array): void {
    this.run('DELETE FROM value_blocks WHERE first_id = ?', firstId);
    this.run('INSERT INTO value_blocks VALUES (?, ?)', firstId, data);
  }

  putLateChildren(scope: number, block: number, children: number, results: number): void {
    this.run('REPLACE INTO late_children VALUES (?, ?, ?, ?)', scope, block, children, results);
  }

  dropLateChild(scope: number, block: number): void {
    const sql = 'UPDATE late_children SET children = children - 1 WHERE scope = ? AND block = ?';
    this.run(sql, scope, block);
  }

  putLateEnd(scope: number, ending: number, endNs: number): void {
    this.run('REPLACE INTO late_ends VALUES (?, ?, ?)', scope, ending, endNs);
  }

  commit(): void {
    if (this.db.inTransaction) this.db.exec('COMMIT');
  }

  /** Rolls back what is not committed. */
  close(): void {
    for (const statement of this.statements.values()) {
      try {
        statement.finalize();
      } catch {
        // Finalizing repeats the error of the statement's last run, which has been reported.
      }
    }
    this.db.close();
  }

  private run(sql: string, ...values: JSValue[]): void {
    if (!this.db.inTransaction) this.db.exec('BEGIN');
    this.statement(sql).run(values);
  }

  private statement(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.db.prepare(sql)));
    return statement;
  }
}
