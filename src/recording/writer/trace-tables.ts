import type { Database, JSValue, Statement } from 'node-sqlite3-wasm';
import type { Ending, StoredEntryId, SiteId, ValueNodeId } from '../../common/format/codes';
import { SCHEMA, SELECT_OVER_BUDGET, type RunRecord } from '../../common/format/schema';
import type { OverBudgetSite } from '../../common/model/run-info';
import type { SiteRecord } from '../../common/model/site';

/** An estimate of a field that is not a blob. */
const FIELD_BYTES = 8;

/** Writes the rows of a native trace. The first write after a commit begins a new transaction. */
export class TraceTables {
  private readonly db: Database;
  private readonly statements = new Map<string, Statement>();
  private lastFileId = 0;
  /** Roughly how many bytes have been written, counting a block each time that it is rewritten. */
  writtenBytes = 0;

  constructor(
    sqlite: { Database: typeof Database },
    readonly path: string,
    run: RunRecord,
  ) {
    this.db = new sqlite.Database(path);
    // The rollback journal is enough to survive a killed process. Syncing would only guard against
    // a power cut.
    this.db.exec(`PRAGMA synchronous = OFF; BEGIN; ${SCHEMA}`);
    this.setRun(run);
    this.commit();
  }

  /** The size of the file, including what is not yet committed. */
  pages(): { pageSize: number; usedPages: number } {
    const sql = `SELECT page_size AS size, page_count - freelist_count AS used
                 FROM pragma_page_size, pragma_page_count, pragma_freelist_count`;
    const [row] = this.statement(sql).all();
    return { pageSize: Number(row?.size), usedPages: Number(row?.used) };
  }

  setRun(run: Partial<RunRecord>): void {
    for (const [key, value] of Object.entries(run)) {
      if (value !== undefined) this.write('REPLACE INTO run VALUES (?, ?)', key, value);
    }
  }

  addFile(path: string, source: string, firstSiteId: SiteId, sites: SiteRecord[]): void {
    const fileId = ++this.lastFileId;
    // The source is bound as bytes, since text would be cut at a NUL.
    this.write(
      'INSERT INTO files VALUES (?, ?, CAST(? AS TEXT))',
      fileId,
      path,
      Buffer.from(source),
    );
    for (const [i, site] of sites.entries()) {
      this.write(
        'INSERT INTO sites VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
        firstSiteId + i,
        fileId,
        site.kind,
        site.name,
        site.mode,
        site.level,
        site.annotation ?? null,
        site.flat ?? false,
        site.startLine,
        site.startColumn,
        site.endLine,
        site.endColumn,
        site.declaredAt?.line ?? null,
        site.declaredAt?.column ?? null,
      );
    }
  }

  /**
   * REPLACE would write the new block before it frees the old one, and so leave the file larger.
   */
  putEntryBlock(index: number, entries: number, data: Uint8Array): void {
    this.write('DELETE FROM entry_blocks WHERE id = ?', index);
    this.write('INSERT INTO entry_blocks VALUES (?, ?, ?)', index, entries, data);
  }

  putValueBlock(firstId: ValueNodeId, data: Uint8Array): void {
    this.write('DELETE FROM value_blocks WHERE first_id = ?', firstId);
    this.write('INSERT INTO value_blocks VALUES (?, ?)', firstId, data);
  }

  putLateChildren(scope: StoredEntryId, block: number, children: number, results: number): void {
    this.write('REPLACE INTO late_children VALUES (?, ?, ?, ?)', scope, block, children, results);
  }

  /** For a child of `scope` that is discarded after its `block` was left. */
  dropLateChild(scope: StoredEntryId, block: number): void {
    const sql = 'UPDATE late_children SET children = children - 1 WHERE scope = ? AND block = ?';
    this.write(sql, scope, block);
  }

  putLateEnd(scope: StoredEntryId, ending: Ending, endNs: number): void {
    this.write('REPLACE INTO late_ends VALUES (?, ?, ?)', scope, ending, endNs);
  }

  /** Returns the site, as a notice names it. */
  putOverBudget(site: SiteId, fullValues: number): OverBudgetSite | undefined {
    this.write('REPLACE INTO over_budget VALUES (?, ?)', site, fullValues);
    const [row] = this.statement(`${SELECT_OVER_BUDGET} WHERE site = ?`).all(site);
    return row as OverBudgetSite | undefined;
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

  private write(sql: string, ...values: JSValue[]): void {
    if (!this.db.inTransaction) this.db.exec('BEGIN');
    this.statement(sql).run(values);
    for (const value of values)
      this.writtenBytes += value instanceof Uint8Array ? value.length : FIELD_BYTES;
  }

  private statement(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.db.prepare(sql)));
    return statement;
  }
}
