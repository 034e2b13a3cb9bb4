import {
  BLOCK_SIZE,
  blockOf,
  Ending,
  EntryBlock,
  StoredRole,
} from '../../../common/format/entry-block';
import { FORMAT_VERSION, type RunRecord } from '../../../common/format/schema';
import { Tag } from '../../../common/format/values';
import {
  EXCEPTION_NAME,
  type ChildKey,
  type Entry,
  type PlacedEntry,
} from '../../../common/model/entry';
import type { EntryBatch, ScanHints } from '../../../common/model/entry-batch';
import {
  isScopeList,
  ROOTS,
  type BatchCursor,
  type EntryId,
  type ListId,
  type ScopeId,
} from '../../../common/model/ids';
import { DamageError } from '../../../common/model/input-error';
import type { RunInfo } from '../../../common/model/run-info';
import { plural } from '../../../common/model/text';
import type { Grid, ScopeFacts, StoredSource, Trace } from '../../../common/model/trace';
import type { Value } from '../../../common/model/value';
import type { Database } from '../../storage/sqlite/database';
import { checkVersion } from '../version-check';
import { BlockStore } from './block-store';
import { NativeBatch } from './native-batch';
import { NativeValue } from './native-value';
import { ScopeIndex, type Child } from './scope-index';
import { SiteStore } from './site-store';
import { listed } from './tensor-node';
import { gridOf, partCount, partEntry, presentValue, remark } from './value-entries';
import { ValueStore } from './value-store';
import type { NodeLookup } from './value-text';

const VERSIONS = { subject: 'trace format', oldest: 1, newest: FORMAT_VERSION };

/** A file written by our own recorder. */
export class NativeTrace implements Trace {
  run: RunInfo;
  private readonly keepLast: number;
  private readonly blocks: BlockStore;
  private readonly scopes: ScopeIndex;
  private readonly sites: SiteStore;
  private readonly lookup: NodeLookup;

  constructor(private readonly db: Database) {
    const record = this.readRun();
    this.run = toRunInfo(record);
    this.keepLast = Number(record.keep_last) || Infinity;
    this.blocks = new BlockStore(db);
    this.scopes = new ScopeIndex(db, this.blocks);
    this.sites = new SiteStore(db);
    const values = new ValueStore(db);
    this.lookup = (id) => values.cached(id) ?? db.read(() => values.node(id));
    const stores = [this.blocks, this.scopes, this.sites, values];
    db.onChange = () => stores.forEach((store) => store.clear());
  }

  childCount(list: ListId): number {
    return this.db.read(() => {
      if (!isScopeList(list)) return partCount(listed(this.lookup(-list), this.lookup));
      return this.scopes.count(list) - this.window(list).shift;
    });
  }

  children(list: ListId, offset: number, limit: number): Entry[] {
    return this.db.read(() => {
      if (!isScopeList(list)) {
        const node = listed(this.lookup(-list), this.lookup);
        const length = Math.min(limit, partCount(node) - offset);
        return Array.from({ length }, (_, i) => partEntry(node, offset + i, this.lookup));
      }
      const { dropped } = this.window(list);
      const entries = Array.from(this.kept(list, offset, limit), (child) => this.toEntry(child));
      if (dropped > 0 && offset === 0 && limit > 0) {
        entries.unshift(
          remark(`… ${plural(dropped, 'earlier entry', 'earlier entries')} not kept`),
        );
      }
      return entries;
    });
  }

  results(list: ListId, limit: number): PlacedEntry[] {
    if (!isScopeList(list) || list === ROOTS) return [];
    return this.db.read(() => {
      const { dropped, shift } = this.window(list);
      const found: PlacedEntry[] = [];
      for (const child of this.scopes.results(list, dropped)) {
        if (found.length >= limit) break;
        found.push({ position: child.position - shift, entry: this.toEntry(child) });
      }
      return found;
    });
  }

  childKeys(list: ListId, offset: number, limit: number): ChildKey[] {
    if (!isScopeList(list)) return [];
    return this.db.read(() => {
      const keys = offset === 0 && this.window(list).dropped > 0 ? [{ scope: 0, id: 0 }] : [];
      for (const { entries, index } of this.kept(list, offset, limit)) {
        const id = entries.firstId + index;
        keys.push({ scope: entries.roles[index] === StoredRole.Scope ? id : 0, id });
      }
      return keys;
    });
  }

  scopeFacts(scope: ScopeId): ScopeFacts | undefined {
    return this.db.read(() => {
      if (!Number.isInteger(scope) || scope < 1 || blockOf(scope) > this.lastCursor()) return;
      const batch = this.batchOf(this.blocks.get(blockOf(scope)).entries);
      const i = (scope - 1) % BLOCK_SIZE;
      if (i >= batch.count || batch.scope(i) === 0 || !batch.isInTree(i)) return;
      return { parent: batch.parent(i), label: batch.label(i), endNs: batch.endNs(i) };
    });
  }

  positionOf(scope: ScopeId): number {
    return this.db.read(() => {
      const parent = this.blocks.get(blockOf(scope)).entries.parents[(scope - 1) % BLOCK_SIZE]!;
      return this.scopes.positionOf(parent, scope) - this.window(parent).shift;
    });
  }

  scan(cursor: BatchCursor, { reusable: spent }: ScanHints = {}): EntryBatch | undefined {
    const { db } = this;
    const reused = spent instanceof NativeBatch ? spent.block : undefined;
    let index: number | undefined;
    try {
      return db.read(() => {
        index = db.number('SELECT min(id) FROM entry_blocks WHERE id >= ?', cursor);
        return index === undefined ? undefined : this.batchOf(this.blocks.decode(index, reused));
      });
    } catch (error) {
      if (index === undefined || !(error instanceof DamageError)) throw error;
      return Object.assign(this.batchOf(new EntryBlock(index)), { damage: error.reason });
    }
  }

  lastCursor(): number {
    return this.db.read(() => this.blocks.lastIndex);
  }

  cursorBefore(cursor: BatchCursor): number | undefined {
    const sql = 'SELECT max(id) FROM entry_blocks WHERE id < ? AND id >= 0';
    return this.db.read(() => this.db.number(sql, cursor));
  }

  value(id: EntryId | ListId): Value | undefined {
    if (id < 0) return new NativeValue({ tag: Tag.Node, payload: -id }, this.lookup);
    const { entries } = this.db.read(() => this.blocks.get(blockOf(id)));
    return this.batchOf(entries).value(id - entries.firstId);
  }

  grid(list: ListId): Grid {
    return this.db.read(() => gridOf(this.lookup(-list), this.lookup));
  }

  source(path: string): StoredSource | undefined {
    return this.db.read(() => this.sites.source(path));
  }

  refresh(): void {
    this.db.refresh();
    this.run = toRunInfo(this.readRun());
  }

  close(): void {
    this.db.close();
  }

  private readRun(): Partial<RunRecord> {
    const { db } = this;
    return db.read(() => {
      checkVersion(db.path, db.number('PRAGMA user_version') ?? 0, VERSIONS);
      return Object.fromEntries(db.all<[string, string | number]>('SELECT key, value FROM run'));
    });
  }

  private batchOf(entries: EntryBlock): EntryBatch {
    const { db, scopes } = this;
    return new NativeBatch(entries, {
      site: (id) => db.read(() => this.sites.get(id)),
      node: this.lookup,
      entry: (index) => db.read(() => this.toEntry({ entries, index })),
      position: (parent, id) =>
        db.read(() => scopes.positionOf(parent, id) - this.window(parent).shift),
      isKept: (parent, id) =>
        this.keepLast === Infinity ||
        db.read(() => scopes.positionOf(parent, id) >= this.window(parent).dropped),
    });
  }

  private kept(list: ScopeId, offset: number, limit: number): Iterable<Child> {
    const { dropped, shift } = this.window(list);
    return this.scopes.range(list, Math.max(dropped, offset + shift), offset + limit + shift);
  }

  /** Under `keep_last`, one remark stands for the `dropped` children; the rest move up `shift`. */
  private window(scope: ScopeId): { dropped: number; shift: number } {
    const dropped = scope > 0 ? Math.max(0, this.scopes.count(scope) - this.keepLast) : 0;
    return { dropped, shift: Math.max(0, dropped - 1) };
  }

  private toEntry({ entries, index }: Omit<Child, 'position'>): Entry {
    const { name, mode, flat, location } = this.sites.get(entries.sites[index]!);
    const value = { tag: entries.tags[index]!, payload: entries.payloads[index]! };
    const startNs = entries.startNs[index]!;
    const role = entries.roles[index];
    if (role === StoredRole.Scope) {
      const ending = entries.endings[index];
      const isOpen = ending === Ending.Open;
      return {
        role: 'scope',
        tag: mode,
        name: value.tag === Tag.None ? name : presentValue(value, this.lookup, true).text,
        text: '',
        location,
        startNs,
        endNs: isOpen ? undefined : entries.endNs[index],
        outcome: isOpen ? 'unfinished' : ending === Ending.Threw ? 'threw' : 'returned',
        children: entries.firstId + index,
      };
    }
    const isException = role === StoredRole.Exception;
    return {
      id: entries.firstId + index,
      role: isException ? 'exception' : role === StoredRole.Result ? 'result' : 'value',
      tag: 'value',
      name: isException ? EXCEPTION_NAME : name,
      location,
      startNs,
      endNs: startNs,
      ...presentValue(value, this.lookup, flat),
    };
  }
}

function toRunInfo(record: Partial<RunRecord>): RunInfo {
  const hasEnded = record.exit_code !== undefined || record.closed !== undefined;
  return {
    format: 'typetrace',
    name: record.name?.toString(),
    command: record.command?.toString(),
    startedAt: record.started_at?.toString(),
    root: record.root?.toString(),
    exitCode: record.exit_code,
    isUnfinished: !hasEnded,
    pid: record.pid,
    processMark: record.process_mark?.toString(),
    stopped: record.stopped?.toString(),
    keepsLast: record.keep_last ? true : undefined,
  };
}
