// Reads a database that ppx_minidebug 3 wrote. storage/ppx-schema.ts describes its tables.
import type { ChildKey, Entry, PlacedEntry } from '../../../common/model/entry';
import type { EntryBatch, ScanHints } from '../../../common/model/entry-batch';
import type { BatchCursor, EntryId, ListId, ScopeId } from '../../../common/model/ids';
import type { RunInfo } from '../../../common/model/run-info';
import type { Grid, ScopeInfo, Trace } from '../../../common/model/trace';
import type { Value } from '../../../common/model/value';
import type { Database } from '../../storage/sqlite/database';
import { isPartsId, isScopeId } from '../list-ids';
import { checkVersion } from '../version-check';
import { AtomStore } from './atom-store';
import { ChildLists } from './child-lists';
import { RowValues } from './row-values';
import { Column, isIntact, SCAN_COLUMNS, toEntry, type EntryRow, type ScanRow } from './rows';
import { isUnfinished } from './run-info';
import { PpxScanner } from './scanner';

const VERSIONS = { subject: 'ppx_minidebug schema', oldest: 3, newest: 3 };

const SELECT_BY_ID = `SELECT ${SCAN_COLUMNS} FROM entries WHERE rowid = ?`;
/** Finds the entry whose children, or parts, are a given list. */
const SELECT_OWNER = `SELECT ${SCAN_COLUMNS} FROM entries WHERE child_scope_id = ? LIMIT 1`;

/** An entry's id is its rowid. Scopes are numbered separately, by `child_scope_id`. */
export class PpxTrace implements Trace {
  private readonly atoms: AtomStore;
  private readonly lists: ChildLists;
  private readonly values: RowValues;
  private readonly scanner: PpxScanner;

  constructor(
    protected readonly db: Database,
    public run: RunInfo,
  ) {
    const version = db.read(() => db.firstNumber('SELECT max(version) FROM schema_version'));
    checkVersion(db.path, version ?? VERSIONS.newest, VERSIONS);
    this.atoms = new AtomStore(db);
    this.lists = new ChildLists(db, (row) => this.entryOf(row));
    this.values = new RowValues(this.atoms, this.lists);
    const { atoms, lists, values } = this;
    this.scanner = new PpxScanner(db, { atoms, lists, values });
    db.onChange = () => [atoms, lists, this.scanner].forEach((cache) => cache.clear());
  }

  childCount(list: ListId): number {
    return this.lists.count(list);
  }

  children(list: ListId, offset: number, limit: number): Entry[] {
    return this.lists.entries(list, offset, limit);
  }

  results(list: ListId, limit: number): PlacedEntry[] {
    return this.lists.results(list, limit);
  }

  childKeys(list: ListId, offset: number, limit: number): ChildKey[] {
    return this.lists.keys(list, offset, limit);
  }

  scopeInfo(scope: ScopeId): ScopeInfo | undefined {
    if (!isScopeId(scope)) return undefined;
    return this.db.read(() => {
      const [row] = this.db.all<ScanRow>(SELECT_OWNER, scope);
      if (!row || !isIntact(row)) return undefined;
      return {
        parent: row[Column.Parent],
        label: this.atoms.label(row[Column.NameAtom], row[Column.LocationAtom]),
        endNs: row[Column.EndNs] ?? Infinity,
      };
    });
  }

  positionOf(scope: ScopeId): number {
    const sql = 'SELECT scope_id, seq_id FROM entries WHERE child_scope_id = ? LIMIT 1';
    const [row] = this.db.read(() => this.db.all<[parent: ScopeId, seq: number]>(sql, scope));
    return row ? this.lists.positionOf(...row) : 0;
  }

  scan(cursor: BatchCursor, hints?: ScanHints): EntryBatch | undefined {
    return this.scanner.scan(cursor, hints?.prefilter?.needle);
  }

  lastCursor(): BatchCursor {
    return this.cursorBefore(Infinity) ?? 0;
  }

  cursorBefore(cursor: BatchCursor): BatchCursor | undefined {
    return this.scanner.cursorBefore(cursor);
  }

  value(id: EntryId | ListId): Value | undefined {
    return this.db.read(() => {
      const [row] = this.db.all<ScanRow>(isPartsId(id) ? SELECT_OWNER : SELECT_BY_ID, id);
      return row && this.values.value(row);
    });
  }

  /** The format has no tables. */
  grid(): Grid {
    return { columns: [], rows: [] };
  }

  /** The format stores no sources. */
  source(): undefined {
    return undefined;
  }

  refresh(): void {
    this.db.refresh();
    this.run = { ...this.run, isUnfinished: isUnfinished(this.db) };
  }

  close(): void {
    this.db.close();
  }

  private entryOf(row: EntryRow): Entry {
    const entry = toEntry(row, this.atoms);
    // The copy of a text log with no times holds zeros, which must not be shown as real times.
    if (this.run.logTimes === 'none') {
      entry.startNs = undefined;
      entry.endNs = undefined;
    }
    return entry;
  }
}
