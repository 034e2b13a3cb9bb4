// Reads the table `entries` a batch at a time. ppx_minidebug inserts a row when its entry begins,
// so the order of rowids is the order of time.
import { LRUCache } from 'lru-cache';
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { BatchCursor } from '../../../common/model/ids';
import { DamageError } from '../../../common/model/input-error';
import type { Database } from '../../storage/sqlite/database';
import { PpxBatch, type PpxStores } from './ppx-batch';
import { SCAN_COLUMNS, type ScanRow } from './rows';

/** The batch with cursor `c` covers the rowids from `c * ROWIDS_PER_BATCH` on. */
const ROWIDS_PER_BATCH = 2048;
/** A needle that is in more atoms than this is not worth a condition in SQL. */
const MAX_ATOMS_IN_CONDITION = 500;

const SELECT_FIRST_ROWID = 'SELECT min(rowid) FROM entries WHERE rowid >= ?';
const SELECT_LAST_ROWID = 'SELECT max(rowid) FROM entries WHERE rowid < ? AND rowid >= 0';

export class PpxScanner {
  private readonly conditionsByNeedle = new LRUCache<string, string>({ max: 16 });

  constructor(
    private readonly db: Database,
    private readonly stores: PpxStores,
  ) {}

  /** With a `needle`, the batch may leave out rows that do not contain it. */
  scan(cursor: BatchCursor, needle?: string): EntryBatch | undefined {
    const { db } = this;
    const condition = needle === undefined ? '' : this.conditionFor(needle);
    // Rows leave SQLite several times faster as one JSON text than a number at a time. The last
    // test drops the parts of values, and its `+` keeps SQLite from using the index on `scope_id`.
    const sql = `SELECT json_group_array(json_array(${SCAN_COLUMNS})) FROM entries
                 WHERE rowid >= ? AND rowid < ? ${condition} AND +scope_id >= 0`;
    let next: BatchCursor | undefined;
    try {
      return db.read(() => {
        const firstRowid = db.firstNumber(SELECT_FIRST_ROWID, cursor * ROWIDS_PER_BATCH);
        if (firstRowid === undefined) return undefined;
        // Only a damaged file has such a rowid. The cursor could not advance past it.
        if (firstRowid > Number.MAX_SAFE_INTEGER - ROWIDS_PER_BATCH) return undefined;
        next = Math.floor(firstRowid / ROWIDS_PER_BATCH) + 1;
        const json = db.firstValue(sql, firstRowid, next * ROWIDS_PER_BATCH) as string;
        return new PpxBatch(JSON.parse(json) as ScanRow[], next, this.stores);
      });
    } catch (error) {
      if (next === undefined || !(error instanceof DamageError)) throw error;
      // An empty batch lets the scan go on after the damaged rows.
      const batch = new PpxBatch([], next, this.stores);
      batch.damage = error.reason;
      return batch;
    }
  }

  /** `cursor` may be `Infinity`. */
  cursorBefore(cursor: BatchCursor): BatchCursor | undefined {
    const endRowid = Math.min(cursor * ROWIDS_PER_BATCH, 2 ** 52);
    const rowid = this.db.read(() => this.db.firstNumber(SELECT_LAST_ROWID, endRowid));
    return rowid === undefined ? undefined : Math.floor(rowid / ROWIDS_PER_BATCH);
  }

  clear(): void {
    this.conditionsByNeedle.clear();
  }

  /** SQL that keeps only the rows that may contain `needle`. Filtering in SQLite is far faster. */
  private conditionFor(needle: string): string {
    let condition = this.conditionsByNeedle.get(needle);
    if (condition === undefined) {
      const atomIds = this.stores.atoms.idsContaining(needle, MAX_ATOMS_IN_CONDITION);
      condition = atomIds ? refersToAtoms(atomIds) : '';
      this.conditionsByNeedle.set(needle, condition);
    }
    return condition;
  }
}

/** A value with parts always passes, since the needle may be in one of the parts. */
function refersToAtoms(atomIds: number[]): string {
  const ids = atomIds.join();
  return `AND (data_value_id IN (${ids}) OR message_value_id IN (${ids})
               OR location_value_id IN (${ids}) OR child_scope_id < 0)`;
}
