// ppx_minidebug inserts a row when its entry begins, so the order of rowids is that of time.
import { LRUCache } from 'lru-cache';
import { EXCEPTION_NAME, type Entry, type Label } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { BatchCursor, ListId, ScopeId } from '../../../common/model/ids';
import { DamageError } from '../../../common/model/input-error';
import type { ScopeFacts } from '../../../common/model/trace';
import type { Value } from '../../../common/model/value';
import type { Database } from '../../storage/sqlite/database';
import { joined, parseTerm, termValue, type Term } from './ocaml-value';
import { declarationOf, atom, atomText, isCall, parseLocation } from './rows';

const BATCH_ROWS = 2048;
/** Finding the texts that hold a needle is one query, which nothing can interrupt. */
const MAX_ATOMS_TRIED = 200_000;
const MAX_FILTERED = 500;
const MAX_PARTS = 100_000;
const MAX_NESTING = 200;

const COLUMNS = `rowid, scope_id, coalesce(child_scope_id, 0), coalesce(message_value_id, 0),
  coalesce(location_value_id, 0), coalesce(data_value_id, 0), elapsed_start_ns, elapsed_end_ns,
  is_result, seq_id`;

type Row = [
  id: number,
  parent: number,
  children: number,
  message: number,
  location: number,
  data: number,
  startNs: number,
  endNs: number | null,
  isResult: number | null,
  seq: number,
];

/** What the scanner needs of its trace. */
export interface Lists {
  children(list: ListId, offset: number, limit: number): Entry[];
  positionAt(list: ListId, seq: number): number;
  entryOf(id: number): Entry;
}

/** Reads rows in bulk, and their texts only when asked. A cursor counts in `BATCH_ROWS` of rowids. */
export class PpxScanner {
  private readonly atoms = new LRUCache<number, string>({
    maxSize: 4e6,
    sizeCalculation: (text) => Math.min(50 + text.length, 1e6),
  });
  private readonly labels = new LRUCache<string, Label>({ max: 20_000 });
  private readonly filters = new LRUCache<string, string>({ max: 16 });

  constructor(
    private readonly db: Database,
    private readonly trace: Lists,
  ) {}

  scan(cursor: BatchCursor, needle?: string): EntryBatch | undefined {
    const { db } = this;
    const filter = needle === undefined ? '' : this.filterFor(needle);
    // A row's numbers leave SQLite several times faster as one JSON text than one by one.
    const sql = `SELECT json_group_array(json_array(${COLUMNS})) FROM entries
                 WHERE rowid >= ? AND rowid < ? ${filter} AND +scope_id >= 0`;
    let next: number | undefined;
    try {
      return db.read(() => {
        const first = db.number(
          'SELECT min(rowid) FROM entries WHERE rowid >= ?',
          cursor * BATCH_ROWS,
        );
        if (first === undefined || first > Number.MAX_SAFE_INTEGER - BATCH_ROWS) return undefined;
        next = Math.floor(first / BATCH_ROWS) + 1;
        const [json] = db.all<[string]>(sql, first, next * BATCH_ROWS)[0]!;
        return this.batchOf(JSON.parse(json) as Row[], next);
      });
    } catch (error) {
      if (next === undefined || !(error instanceof DamageError)) throw error;
      return { ...this.batchOf([], next), damage: error.reason };
    }
  }

  cursorBefore(cursor: BatchCursor): number | undefined {
    const sql = 'SELECT max(rowid) FROM entries WHERE rowid < ? AND rowid >= 0';
    const row = this.db.number(sql, Math.min(cursor * BATCH_ROWS, 2 ** 52));
    return row === undefined ? undefined : Math.floor(row / BATCH_ROWS);
  }

  /** By a rowid, or the list of a value's parts. */
  value(id: number): Value | undefined {
    const sql = `SELECT ${COLUMNS} FROM entries WHERE ${id < 0 ? 'child_scope_id' : 'rowid'} = ? LIMIT 1`;
    const [row] = this.db.all<Row>(sql, id);
    return row && this.valueOf(row);
  }

  scopeFacts(scope: ScopeId): ScopeFacts | undefined {
    const sql = `SELECT ${COLUMNS} FROM entries WHERE child_scope_id = ? LIMIT 1`;
    const [row] = scope > 0 ? this.db.all<Row>(sql, scope) : [];
    if (!row || !isSound(row)) return undefined;
    return { parent: row[1], label: this.label(row), endNs: row[7] ?? Infinity };
  }

  clear(): void {
    this.atoms.clear();
    this.labels.clear();
    this.filters.clear();
  }

  /** A condition that leaves the rows whose texts may hold `needle`. SQLite tests it far faster. */
  private filterFor(needle: string): string {
    let filter = this.filters.get(needle);
    if (filter !== undefined) return filter;
    const { db } = this;
    const sql = `SELECT value_id FROM value_atoms WHERE instr(lower(value_content), ?) LIMIT ${MAX_FILTERED + 1}`;
    const hasFewAtoms =
      db.read(() => db.number('SELECT max(value_id) FROM value_atoms') ?? 0) <= MAX_ATOMS_TRIED;
    const ids =
      hasFewAtoms &&
      db.read(() => db.all<[number]>(sql, needle.toLowerCase())).map(([id]) => Number(id));
    const tests = ['data', 'message', 'location'].map(
      (text) => `${text}_value_id IN (${String(ids)})`,
    );
    filter =
      ids && ids.length <= MAX_FILTERED ? `AND (${tests.join(' OR ')} OR child_scope_id < 0)` : '';
    this.filters.set(needle, filter);
    return filter;
  }

  private batchOf(rows: Row[], next: number): EntryBatch {
    let scopes: Map<ListId, number> | undefined;
    return {
      count: rows.length,
      next,
      isInTree: (i) => isSound(rows[i]!),
      seek: (i) => i,
      indexOf(scope) {
        scopes ??= new Map(rows.map((row, i) => [isSound(row) ? row[2] : 0, i]));
        return scope > 0 ? (scopes.get(scope) ?? -1) : -1;
      },
      parent: (i) => rows[i]![1],
      scope: (i) => Math.max(0, rows[i]![2]),
      id: (i) => rows[i]![0],
      position: (i) => this.trace.positionAt(rows[i]![1], rows[i]![9]),
      isResult: (i) => Boolean(rows[i]![8]),
      threw: (i) => rows[i]![2] <= 0 && this.atom(rows[i]![3]) === EXCEPTION_NAME,
      startNs: (i) => Number(rows[i]![6]) || 0,
      endNs: (i) => Number(rows[i]![7] ?? Infinity) || 0,
      label: (i) => this.label(rows[i]!),
      text: (i) => this.atom(rows[i]![5]) + (rows[i]![2] < 0 ? this.partsText(rows[i]![2]) : ''),
      textKey: (i) => textKeyOf(rows[i]!),
      value: (i) => this.valueOf(rows[i]!),
      entry: (i) => this.trace.entryOf(rows[i]![0]),
    };
  }

  /** A large sexp was stored as a tree of rows, and is put together again. */
  private valueOf(row: Row): Value {
    let room = MAX_PARTS;
    const termOf = (text: string, list: ListId, depth: number): Term => {
      if (list >= 0 || depth > MAX_NESTING || room <= 0) return parseTerm(text);
      const parts = this.trace.children(list, 0, room);
      room -= parts.length;
      const items = parts.map(({ name, text: head, children = 0 }) => {
        const term = termOf(head, children, depth + 1);
        return name ? joined([{ text: name }, term]) : term;
      });
      return joined(text === '<scope>' ? items : [{ text }, ...items]);
    };
    return termValue('', termOf(this.atom(row[5]), row[2], 0), textKeyOf(row));
  }

  private label(row: Row): Label {
    return this.labelOf(row[3], row[4]);
  }

  /** By the ids of its texts. */
  labelOf(message: number, location: number): Label {
    const key = `${message} ${location}`;
    let label = this.labels.get(key);
    if (!label) {
      const [name, at] = [this.atom(message), parseLocation(this.atom(location))];
      label = {
        key,
        name,
        declaration: declarationOf(name),
        location: at,
        isCall: isCall(name, at),
      };
      this.labels.set(key, label);
    }
    return label;
  }

  private atom(id: number): string {
    if (id === 0) return '';
    let text = this.atoms.get(id);
    if (text === undefined) {
      const [bytes] = this.db.read(() =>
        this.db.all<[Uint8Array | null]>(`SELECT ${atom('?1')}`, id),
      )[0]!;
      this.atoms.set(id, (text = atomText(id, bytes)));
    }
    return text;
  }

  /** A line for each part. One that several share is there once. */
  private partsText(list: ListId): string {
    let [text, room] = ['', MAX_PARTS];
    const lists = new Set([list]);
    for (const id of lists) {
      for (const part of room > 0 ? this.trace.children(id, 0, room) : []) {
        text += `\n${part.name && `${part.name} = `}${part.text}`;
        room--;
        if (part.children !== undefined && part.children < 0) lists.add(part.children);
      }
    }
    return text;
  }
}

/** Ids grow with depth. A row against that is damage, and following it could go round for ever. */
function isSound([, parent, children]: Row): boolean {
  return Number.isInteger(parent + children) && parent >= 0 && (children <= 0 || children > parent);
}

function textKeyOf([, , children, , , data]: Row): number {
  return children < 0 ? children : data;
}
