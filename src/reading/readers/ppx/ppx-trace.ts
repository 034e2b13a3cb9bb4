import { LRUCache } from 'lru-cache';
import { firstWhere } from '../../../common/model/binary-search';
import type { ChildKey, Entry, PlacedEntry } from '../../../common/model/entry';
import type { EntryBatch, ScanHints } from '../../../common/model/entry-batch';
import type { BatchCursor, ListId, ScopeId } from '../../../common/model/ids';
import type { RunInfo } from '../../../common/model/run-info';
import type { Grid, ScopeFacts, Trace } from '../../../common/model/trace';
import type { Value } from '../../../common/model/value';
import type { Database } from '../../storage/sqlite/database';
import { checkVersion } from '../version-check';
import { ENTRY_COLUMNS, toEntry, type EntryRow } from './rows';
import { endingOf } from './run-info';
import { PpxScanner } from './scanner';

const VERSIONS = { subject: 'ppx_minidebug schema', oldest: 3, newest: 3 };

/** Lists shorter than this, which is nearly all, are read with one query. */
const SHORT_LIST = 64;

/** `seq_id` has gaps, so to reach the n-th child we keep that of every `STRIDE`-th one. */
const STRIDE = 1024;

const FIRST_SEQ = Number.MIN_SAFE_INTEGER;
const FROM_SEQ = 'FROM entries WHERE scope_id = ? AND seq_id >= ? ORDER BY seq_id LIMIT ? OFFSET ?';
const SELECT_ENTRIES = `SELECT ${ENTRY_COLUMNS} ${FROM_SEQ}`;
const SELECT_KEYS = `SELECT max(coalesce(child_scope_id, 0), 0), rowid ${FROM_SEQ}`;
const BETWEEN = 'SELECT count(*) FROM entries WHERE scope_id = ? AND seq_id >= ? AND seq_id < ?';
const OWN_ROW = 'SELECT scope_id, seq_id FROM entries WHERE child_scope_id = ? LIMIT 1';

interface List {
  /** All the entries, if the list is short. */
  whole?: Entry[];
  count: number;
  strideSeqs: number[];
}

/** A database written by ppx_minidebug 3. */
export class PpxTrace implements Trace {
  private readonly lists = new LRUCache<ListId, List>({
    max: 2048,
    maxSize: 16e6,
    sizeCalculation: ({ whole = [] }) => whole.reduce((sum, { text }) => sum + text.length, 1),
  });
  private readonly scanner: PpxScanner;

  constructor(
    protected readonly db: Database,
    public run: RunInfo,
  ) {
    const version = db.read(() => db.number('SELECT max(version) FROM schema_version'));
    checkVersion(db.path, version ?? VERSIONS.newest, VERSIONS);
    this.scanner = new PpxScanner(db, this);
    db.onChange = () => [this.lists, this.scanner].forEach((cache) => cache.clear());
  }

  childCount(id: ListId): number {
    return this.db.read(() => this.list(id).count);
  }

  children(id: ListId, offset: number, limit: number): Entry[] {
    return this.db.read(() => {
      const list = this.list(id);
      if (list.whole) return list.whole.slice(offset, offset + limit);
      if (offset >= list.count) return [];
      const seq = this.strideSeq(id, list, Math.floor(offset / STRIDE));
      return this.db
        .all<EntryRow>(SELECT_ENTRIES, id, seq, limit, offset % STRIDE)
        .map(this.toEntry);
    });
  }

  results(id: ListId, limit: number): PlacedEntry[] {
    return this.db.read(() => {
      const { whole } = this.list(id);
      if (!whole) return this.queryResults(id, limit);
      const placed = whole.map((entry, position) => ({ position, entry }));
      return placed.filter(({ entry }) => entry.role === 'result').slice(0, limit);
    });
  }

  childKeys(id: ListId, offset: number, limit: number): ChildKey[] {
    return this.db.read(() => {
      const seq = this.strideSeq(id, this.list(id), Math.floor(offset / STRIDE));
      const rows = this.db.all<[number, number]>(SELECT_KEYS, id, seq, limit, offset % STRIDE);
      return rows.map(([scope, row]) => ({ scope, id: row }));
    });
  }

  scopeFacts(scope: ScopeId): ScopeFacts | undefined {
    return this.db.read(() => this.scanner.scopeFacts(scope));
  }

  positionOf(scope: ScopeId): number {
    const [own] = this.db.read(() => this.db.all<[number, number]>(OWN_ROW, scope));
    return own ? this.positionAt(...own) : 0;
  }

  positionAt(id: ListId, seq: number): number {
    return this.db.read(() => {
      const list = this.list(id);
      const isPast = (stride: number): boolean => this.strideSeq(id, list, stride) > seq;
      const stride = Math.max(0, firstWhere(Math.ceil(list.count / STRIDE), isPast) - 1);
      const before = this.db.number(BETWEEN, id, this.strideSeq(id, list, stride), seq);
      return stride * STRIDE + (before ?? 0);
    });
  }

  entryOf(id: number): Entry {
    const sql = `SELECT ${ENTRY_COLUMNS} FROM entries WHERE rowid = ?`;
    return this.db.read(() => this.toEntry(this.db.all<EntryRow>(sql, id)[0]!));
  }

  scan(cursor: BatchCursor, hints?: ScanHints): EntryBatch | undefined {
    return this.scanner.scan(cursor, hints?.prefilter?.needle);
  }

  lastCursor(): number {
    return this.cursorBefore(Infinity) ?? 0;
  }

  cursorBefore(cursor: BatchCursor): number | undefined {
    return this.db.read(() => this.scanner.cursorBefore(cursor));
  }

  value(id: number): Value | undefined {
    return this.db.read(() => this.scanner.value(id));
  }

  grid(): Grid {
    return { columns: [], rows: [] };
  }

  source(): undefined {
    return undefined;
  }

  refresh(): void {
    this.db.refresh();
    this.run = { ...this.run, ...endingOf(this.db) };
  }

  close(): void {
    this.db.close();
  }

  private readonly toEntry = (row: EntryRow): Entry => {
    const entry = toEntry(row, this.scanner.labelOf(row[1], row[2]));
    if (this.run.logTimes === 'none') entry.startNs = entry.endNs = undefined;
    return entry;
  };

  private list(id: ListId): List {
    let list = this.lists.get(id);
    if (!list) {
      const rows = this.db.all<EntryRow>(SELECT_ENTRIES, id, FIRST_SEQ, SHORT_LIST, 0);
      const whole = rows.length < SHORT_LIST ? rows.map(this.toEntry) : undefined;
      const count =
        whole?.length ?? this.db.number('SELECT count(*) FROM entries WHERE scope_id = ?', id) ?? 0;
      this.lists.set(id, (list = { whole, count, strideSeqs: [FIRST_SEQ] }));
    }
    return list;
  }

  private strideSeq(id: ListId, { strideSeqs }: List, stride: number): number {
    while (strideSeqs.length <= stride) {
      const next = this.db.number(`SELECT seq_id ${FROM_SEQ}`, id, strideSeqs.at(-1)!, 1, STRIDE);
      strideSeqs.push(next ?? Number.MAX_SAFE_INTEGER);
    }
    return strideSeqs[stride]!;
  }

  private queryResults(id: ListId, limit: number): PlacedEntry[] {
    const rows = this.db.all<[number, ...EntryRow]>(
      `SELECT seq_id, ${ENTRY_COLUMNS} FROM entries
       WHERE scope_id = ? AND is_result ORDER BY seq_id LIMIT ?`,
      id,
      limit,
    );
    let [position, previousSeq] = [0, FIRST_SEQ];
    return rows.map(([seq, ...row]) => {
      position += this.db.number(BETWEEN, id, previousSeq, seq) ?? 0;
      previousSeq = seq;
      return { position, entry: this.toEntry(row) };
    });
  }
}
