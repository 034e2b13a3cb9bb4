// Reads a file that our own recorder wrote. docs/reference/file-format.md describes the format.
import { StoredRole, Tag } from '../../../common/format/codes';
import { blockOf, EntryBlock } from '../../../common/format/entry-block';
import type { ValueNode } from '../../../common/format/values';
import type { ChildKey, Entry, PlacedEntry } from '../../../common/model/entry';
import type { EntryBatch, ScanHints } from '../../../common/model/entry-batch';
import {
  isScopeList,
  NOT_A_SCOPE,
  ROOTS,
  type BatchCursor,
  type EntryId,
  type ListId,
  type PartsId,
  type ScopeId,
} from '../../../common/model/ids';
import { DamageError } from '../../../common/model/input-error';
import type { RunInfo } from '../../../common/model/run-info';
import { plural } from '../../../common/model/text';
import type { Grid, ScopeInfo, StoredSource, Trace } from '../../../common/model/trace';
import type { Value } from '../../../common/model/value';
import type { Database } from '../../storage/sqlite/database';
import { isPartsId, isScopeId, nodeOfPartsId } from '../list-ids';
import { BlockStore } from './block-store';
import { mutationBetween } from './mutation';
import { NativeBatch } from './native-batch';
import { toEntry } from './native-entry';
import { NativeValue } from './native-value';
import { readRunRecord, toRunInfo } from './run-table';
import { ScopeIndex, type StoredChild } from './scope-index';
import { SiteStore } from './site-store';
import { valueAt } from './stored-write';
import { gridOf, partEntry, partEntryCount, remarkEntry } from './value-entries';
import { unfoldedNode, type NodeLookup } from './value-node';
import { ValueStore } from './value-store';

/** The remark that stands for hidden children is not stored, so its id is one that no entry has. */
const REMARK_KEY: ChildKey = { scope: NOT_A_SCOPE, id: 0 };

const MAX_ARGUMENTS = 1000;

/**
 * Under the setting `keepLast`, a scope's early children are stored but hidden, and one remark at
 * position 0 stands for all of them. So a child's shown position can be less than its stored one.
 */
export class NativeTrace implements Trace {
  run: RunInfo;
  private readonly keepLast: number;
  private readonly blocks: BlockStore;
  private readonly scopes: ScopeIndex;
  private readonly sites: SiteStore;
  private readonly lookup: NodeLookup;

  constructor(private readonly db: Database) {
    const record = readRunRecord(db);
    this.run = toRunInfo(record);
    this.keepLast = Number(record.keep_last) || Infinity;
    this.blocks = new BlockStore(db);
    this.scopes = new ScopeIndex(db, this.blocks);
    this.sites = new SiteStore(db);
    const values = new ValueStore(db);
    this.lookup = (nodeId) => values.node(nodeId);
    const stores = [this.blocks, this.scopes, this.sites, values];
    db.onChange = () => stores.forEach((store) => store.clear());
  }

  childCount(list: ListId): number {
    return this.db.read(() => {
      if (!isScopeList(list)) return partEntryCount(this.nodeWithParts(list));
      return this.scopes.childCount(list) - positionShift(this.hiddenCount(list));
    });
  }

  children(list: ListId, offset: number, limit: number): Entry[] {
    return this.db.read(() => {
      if (!isScopeList(list)) {
        const node = this.nodeWithParts(list);
        const length = Math.min(limit, partEntryCount(node) - offset);
        return Array.from({ length }, (_, i) => partEntry(node, offset + i, this.lookup));
      }
      const hidden = this.hiddenCount(list);
      const kept = this.keptChildren(list, offset, limit);
      const children = Array.from(kept, ({ entries, index }) => this.entryAt(entries, index));
      if (hidden > 0 && offset === 0 && limit > 0) {
        const text = `… ${plural(hidden, 'earlier entry', 'earlier entries')} not kept`;
        children.unshift(remarkEntry(text));
      }
      return children;
    });
  }

  results(list: ListId, limit: number): PlacedEntry[] {
    if (!isScopeId(list)) return [];
    return this.db.read(() => {
      const hidden = this.hiddenCount(list);
      const results: PlacedEntry[] = [];
      for (const { position, entries, index } of this.scopes.results(list, hidden)) {
        if (results.length >= limit) break;
        const entry = this.entryAt(entries, index);
        results.push({ position: position - positionShift(hidden), entry });
      }
      return results;
    });
  }

  childKeys(list: ListId, offset: number, limit: number): ChildKey[] {
    if (!isScopeList(list)) return [];
    return this.db.read(() => {
      const keys = offset === 0 && this.hiddenCount(list) > 0 ? [REMARK_KEY] : [];
      for (const { entries, index } of this.keptChildren(list, offset, limit)) {
        const id = entries.firstId + index;
        keys.push({ scope: entries.roles[index] === StoredRole.Scope ? id : NOT_A_SCOPE, id });
      }
      return keys;
    });
  }

  scopeInfo(scope: ScopeId): ScopeInfo | undefined {
    return this.db.read(() => {
      const isPossibleId = Number.isInteger(scope) && isScopeId(scope);
      if (!isPossibleId || blockOf(scope) > this.blocks.lastIndex) return undefined;
      const batch = this.batchOf(this.blocks.get(blockOf(scope)).entries);
      const i = batch.indexOf(scope);
      if (i === -1 || !batch.isInTree(i)) return undefined;
      return { parent: batch.parent(i), label: batch.label(i), endNs: batch.endNs(i) };
    });
  }

  positionOf(scope: ScopeId): number {
    return this.db.read(() => {
      const { entries } = this.blocks.get(blockOf(scope));
      // In this format, a scope's id is also the id of its entry.
      const id: EntryId = Number(scope);
      return this.shownPosition(entries.parents[scope - entries.firstId]!, id);
    });
  }

  /** A batch is one block, and its cursor is the block's index. */
  scan(cursor: BatchCursor, { reusable }: ScanHints = {}): EntryBatch | undefined {
    const { db } = this;
    const reusableBlock = reusable instanceof NativeBatch ? reusable.block : undefined;
    let blockIndex: number | undefined;
    try {
      return db.read(() => {
        blockIndex = db.firstNumber('SELECT min(id) FROM entry_blocks WHERE id >= ?', cursor);
        if (blockIndex === undefined) return undefined;
        return this.batchOf(this.blocks.readUncached(blockIndex, reusableBlock));
      });
    } catch (error) {
      if (blockIndex === undefined || !(error instanceof DamageError)) throw error;
      // An empty batch lets the scan go on after the damaged block.
      const batch = this.batchOf(new EntryBlock(blockIndex));
      batch.damage = error.reason;
      return batch;
    }
  }

  lastCursor(): BatchCursor {
    return this.db.read(() => this.blocks.lastIndex);
  }

  cursorBefore(cursor: BatchCursor): BatchCursor | undefined {
    const sql = 'SELECT max(id) FROM entry_blocks WHERE id < ? AND id >= 0';
    return this.db.read(() => this.db.firstNumber(sql, cursor));
  }

  value(id: EntryId | ListId): Value | undefined {
    if (isPartsId(id)) {
      return new NativeValue({ tag: Tag.Node, payload: nodeOfPartsId(id) }, this.lookup);
    }
    const { entries } = this.db.read(() => this.blocks.get(blockOf(id)));
    return this.batchOf(entries).value(id - entries.firstId);
  }

  grid(list: ListId): Grid {
    return this.db.read(() => gridOf(this.lookup(nodeOfPartsId(list as PartsId)), this.lookup));
  }

  source(path: string): StoredSource | undefined {
    return this.db.read(() => this.sites.source(path));
  }

  refresh(): void {
    this.db.refresh();
    this.run = toRunInfo(readRunRecord(this.db));
  }

  close(): void {
    this.db.close();
  }

  private batchOf(entries: EntryBlock): NativeBatch {
    const { db, scopes } = this;
    return new NativeBatch(entries, {
      label: (siteId) => db.read(() => this.sites.get(siteId)),
      node: this.lookup,
      entry: (index) => db.read(() => this.entryAt(entries, index)),
      position: (parent, id) => db.read(() => this.shownPosition(parent, id)),
      isKept: (parent, id) =>
        this.keepLast === Infinity ||
        db.read(() => scopes.positionOf(parent, id) >= this.hiddenCount(parent)),
    });
  }

  private entryAt(entries: EntryBlock, index: number): Entry {
    const entry = toEntry(entries, index, this.sites.get(entries.sites[index]!), this.lookup);
    const start = entry.role === 'mutation' ? this.firstOfSameSite(entries, index) : undefined;
    if (start) {
      const { lookup } = this;
      const oldValue = valueAt(start.entries, start.index, lookup);
      entry.before = start.entries.firstId + start.index;
      entry.mutation = mutationBetween(oldValue, valueAt(entries, index, lookup), lookup);
    }
    return entry;
  }

  /** Looks among the first children of the entry's parent, where a call has its arguments. */
  private firstOfSameSite({ parents, sites }: EntryBlock, index: number): StoredChild | undefined {
    for (const child of this.scopes.children(parents[index]!, 0, MAX_ARGUMENTS)) {
      const { roles, sites: childSites } = child.entries;
      const isStartValue = roles[child.index] === StoredRole.Value;
      if (isStartValue && childSites[child.index] === sites[index]) return child;
    }
    return undefined;
  }

  private nodeWithParts(list: ListId): ValueNode {
    return unfoldedNode(this.lookup(nodeOfPartsId(list as PartsId)), this.lookup);
  }

  /** How many of a scope's first children `keepLast` hides. It never hides top-level entries. */
  private hiddenCount(scope: ScopeId): number {
    return scope === ROOTS ? 0 : Math.max(0, this.scopes.childCount(scope) - this.keepLast);
  }

  private shownPosition(parent: ScopeId, id: EntryId): number {
    return this.scopes.positionOf(parent, id) - positionShift(this.hiddenCount(parent));
  }

  /** The stored children at `limit` shown positions from `offset` on. The remark is not one. */
  private keptChildren(scope: ScopeId, offset: number, limit: number): Iterable<StoredChild> {
    const hidden = this.hiddenCount(scope);
    const storedOffset = offset + positionShift(hidden);
    return this.scopes.children(scope, Math.max(hidden, storedOffset), storedOffset + limit);
  }
}

/** How far the kept children move up when one remark takes the place of the hidden ones. */
function positionShift(hiddenCount: number): number {
  return Math.max(0, hiddenCount - 1);
}
