// Pages through the children of a scope or the parts of a value. Rows are ordered by `seq_id`,
// which has gaps, so SQLite can reach the nth child only by counting rows. To keep that short, a
// long list remembers checkpoints: the `seq_id` of every 1024th child.
import { LRUCache } from 'lru-cache';
import { firstWhere } from '../../../common/model/binary-search';
import type { ChildKey, Entry, PlacedEntry } from '../../../common/model/entry';
import type { EntryId, ListId } from '../../../common/model/ids';
import type { Database } from '../../storage/sqlite/database';
import type { SqlValue } from '../../storage/sqlite/connection';
import { ENTRY_COLUMNS, type EntryRow } from './rows';

/** A list that is shorter than this, as nearly all are, is read whole with one query. */
const SHORT_LIST_LENGTH = 64;
const CHECKPOINT_INTERVAL = 1024;
const BEFORE_ALL_SEQS = Number.MIN_SAFE_INTEGER;
const AFTER_ALL_SEQS = Number.MAX_SAFE_INTEGER;

const PAGE = 'FROM entries WHERE scope_id = ? AND seq_id >= ? ORDER BY seq_id LIMIT ? OFFSET ?';
const SELECT_ENTRIES = `SELECT ${ENTRY_COLUMNS} ${PAGE}`;
/** The first column is the child's id as a scope, or `NOT_A_SCOPE`. */
const SELECT_KEYS = `SELECT max(coalesce(child_scope_id, 0), 0), rowid ${PAGE}`;
const SELECT_SEQS = `SELECT seq_id ${PAGE}`;
const SELECT_RESULTS = `SELECT seq_id, ${ENTRY_COLUMNS} FROM entries
  WHERE scope_id = ? AND is_result ORDER BY seq_id LIMIT ?`;
const SELECT_ENTRY = `SELECT ${ENTRY_COLUMNS} FROM entries WHERE rowid = ?`;
const COUNT_ALL = 'SELECT count(*) FROM entries WHERE scope_id = ?';
const COUNT_BETWEEN = `${COUNT_ALL} AND seq_id >= ? AND seq_id < ?`;

interface ListSummary {
  count: number;
  /** Only for a short list. */
  allEntries?: Entry[];
  /** Grows as later pages are asked for. */
  checkpointSeqs: number[];
}

export class ChildLists {
  private readonly summaries = new LRUCache<ListId, ListSummary>({
    max: 2048,
    maxSize: 16e6,
    sizeCalculation: ({ allEntries = [] }) =>
      allEntries.reduce((sum, { text }) => sum + text.length, 1),
  });

  constructor(
    private readonly db: Database,
    private readonly toEntry: (row: EntryRow) => Entry,
  ) {}

  count(list: ListId): number {
    return this.db.read(() => this.summaryOf(list).count);
  }

  entries(list: ListId, offset: number, limit: number): Entry[] {
    return this.db.read(() => {
      const { allEntries, count } = this.summaryOf(list);
      if (allEntries) return allEntries.slice(offset, offset + limit);
      if (offset >= count) return [];
      return this.page<EntryRow>(SELECT_ENTRIES, list, offset, limit).map(this.toEntry);
    });
  }

  keys(list: ListId, offset: number, limit: number): ChildKey[] {
    const rows = this.db.read(() => this.page<[number, number]>(SELECT_KEYS, list, offset, limit));
    return rows.map(([scope, id]) => ({ scope, id }));
  }

  results(list: ListId, limit: number): PlacedEntry[] {
    return this.db.read(() => {
      const { allEntries } = this.summaryOf(list);
      if (!allEntries) return this.resultsOfLongList(list, limit);
      const placed = allEntries.map((entry, position) => ({ position, entry }));
      return placed.filter(({ entry }) => entry.role === 'result').slice(0, limit);
    });
  }

  entryById(id: EntryId): Entry {
    return this.db.read(() => this.toEntry(this.db.all<EntryRow>(SELECT_ENTRY, id)[0]!));
  }

  /** The position in `list` of the child whose `seq_id` is `seq`. */
  positionOf(list: ListId, seq: number): number {
    return this.db.read(() => {
      const summary = this.summaryOf(list);
      const seqAt = (checkpoint: number): number => this.checkpointSeq(list, summary, checkpoint);
      const checkpointCount = Math.ceil(summary.count / CHECKPOINT_INTERVAL);
      const firstAfter = firstWhere(checkpointCount, (checkpoint) => seqAt(checkpoint) > seq);
      const checkpoint = Math.max(0, firstAfter - 1);
      return checkpoint * CHECKPOINT_INTERVAL + this.countBetween(list, seqAt(checkpoint), seq);
    });
  }

  clear(): void {
    this.summaries.clear();
  }

  private summaryOf(list: ListId): ListSummary {
    const cached = this.summaries.get(list);
    if (cached) return cached;
    const rows = this.db.all<EntryRow>(SELECT_ENTRIES, list, BEFORE_ALL_SEQS, SHORT_LIST_LENGTH, 0);
    const allEntries = rows.length < SHORT_LIST_LENGTH ? rows.map(this.toEntry) : undefined;
    const count = allEntries?.length ?? this.db.firstNumber(COUNT_ALL, list) ?? 0;
    const summary = { count, allEntries, checkpointSeqs: [BEFORE_ALL_SEQS] };
    this.summaries.set(list, summary);
    return summary;
  }

  /** Runs a query that ends in `PAGE`, starting from the last checkpoint before `offset`. */
  private page<Row extends SqlValue[]>(
    sql: string,
    list: ListId,
    offset: number,
    limit: number,
  ): Row[] {
    const checkpoint = Math.floor(offset / CHECKPOINT_INTERVAL);
    const fromSeq = this.checkpointSeq(list, this.summaryOf(list), checkpoint);
    return this.db.all<Row>(sql, list, fromSeq, limit, offset % CHECKPOINT_INTERVAL);
  }

  private checkpointSeq(list: ListId, { checkpointSeqs }: ListSummary, checkpoint: number): number {
    while (checkpointSeqs.length <= checkpoint) {
      const lastSeq = checkpointSeqs.at(-1)!;
      const nextSeq = this.db.firstNumber(SELECT_SEQS, list, lastSeq, 1, CHECKPOINT_INTERVAL);
      checkpointSeqs.push(nextSeq ?? AFTER_ALL_SEQS);
    }
    return checkpointSeqs[checkpoint]!;
  }

  private resultsOfLongList(list: ListId, limit: number): PlacedEntry[] {
    const rows = this.db.all<[number, ...EntryRow]>(SELECT_RESULTS, list, limit);
    let position = 0;
    let previousSeq = BEFORE_ALL_SEQS;
    return rows.map(([seq, ...row]) => {
      position += this.countBetween(list, previousSeq, seq);
      previousSeq = seq;
      return { position, entry: this.toEntry(row) };
    });
  }

  private countBetween(list: ListId, fromSeq: number, toSeq: number): number {
    return this.db.firstNumber(COUNT_BETWEEN, list, fromSeq, toSeq) ?? 0;
  }
}
