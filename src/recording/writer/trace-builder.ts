import { ByteWriter } from '../../common/format/bytes';
import {
  Ending,
  StoredRole,
  type StoredEntryId,
  type SiteId,
  type Tag,
} from '../../common/format/codes';
import { BLOCK_SIZE, blockOf, EntryBlock } from '../../common/format/entry-block';
import type { StoredValue } from '../../common/format/values';
import type { SiteRecord } from '../../common/model/site';
import { MAX_BYTES_PER_ENTRY, MAX_BYTES_PER_VALUE_BYTE, SizeCap, type FileUse } from './size-cap';
import type { TapeReader } from './tape-reader';
import type { TraceTables } from './trace-tables';
import { ValueEncoder } from './value-encoder';

const VALUE_BLOCK_BYTES = 1 << 15;
/** What a scope's end takes in its own block, and as a row of `late_ends`. */
const END_BYTES = 8;
const LATE_END_BYTES = 32;
/** An estimate of a row of `sites`. */
const SITE_BYTES = 64;

/** How many children, and how many results among them, a scope has in one block. */
interface ChildCounts {
  children: number;
  results: number;
}

/**
 * Gathers entries and values into blocks, and stores them. The two blocks that are being filled are
 * stored again at every commit. Once the size cap has refused an addition, the caller may only end
 * scopes.
 */
export class TraceBuilder {
  private readonly block = new EntryBlock(0);
  private readonly values = new ValueEncoder();
  private readonly scratch = new ByteWriter();
  private readonly cap: SizeCap | undefined;
  private hasNewEntries = false;
  private openScopes = 0;
  /** How much of the value block belongs to entries. Any more is a value that did not fit. */
  private valueBytes = 0;
  private storedValueBytes = 0;

  constructor(
    private readonly tables: TraceTables,
    maxFileSize: number | undefined,
  ) {
    if (maxFileSize) this.cap = new SizeCap(maxFileSize, () => this.measure());
  }

  /** Returns false if the file does not fit. */
  addFile(path: string, source: string, firstSiteId: SiteId, sites: SiteRecord[]): boolean {
    const { cap } = this;
    if (cap && !cap.tryCharge(Buffer.byteLength(source) + sites.length * SITE_BYTES)) return false;
    this.tables.addFile(path, source, firstSiteId, sites);
    cap?.measureNextTime();
    return true;
  }

  /** Returns nothing if the value does not fit. */
  addValue(tape: TapeReader): StoredValue | undefined {
    const { values, cap } = this;
    const value = values.encode(tape);
    const newBytes = values.block.length - this.valueBytes;
    if (cap && !cap.tryCharge(MAX_BYTES_PER_VALUE_BYTE * newBytes)) return undefined;
    this.valueBytes = values.block.length;
    if (this.valueBytes >= VALUE_BLOCK_BYTES) {
      this.storeValues();
      values.startBlock();
      this.valueBytes = 0;
      this.storedValueBytes = 0;
    }
    return value;
  }

  /** Returns false if the entry does not fit. */
  addEntry(
    role: StoredRole,
    site: SiteId,
    parent: StoredEntryId,
    startNs: number,
    tag: Tag,
    payload: number,
  ): boolean {
    const { block, cap } = this;
    const isFull = block.count === BLOCK_SIZE;
    // Once a block is left, the end of each scope that is open in it takes a row, which costs more.
    if (isFull) cap?.measureNextTime();
    if (cap && !cap.tryCharge(MAX_BYTES_PER_ENTRY)) return false;
    if (isFull) {
      this.storeEntries();
      block.index++;
      block.count = 0;
    }
    if (role === StoredRole.Scope) this.openScopes++;
    const i = block.count++;
    block.roles[i] = role;
    block.endings[i] = Ending.Open;
    block.sites[i] = site;
    block.parents[i] = parent;
    block.startNs[i] = startNs;
    block.tags[i] = tag;
    block.payloads[i] = payload;
    this.hasNewEntries = true;
    return true;
  }

  endScope(scope: StoredEntryId, parent: StoredEntryId, ending: Ending, endNs: number): void {
    const { block, tables } = this;
    const i = scope - block.firstId;
    // The scope began after the size cap was reached.
    if (i >= block.count) return;
    this.openScopes--;
    if (i >= 0) {
      block.endings[i] = ending;
      block.endNs[i] = endNs;
      this.hasNewEntries = true;
    } else {
      // The scope is in an earlier block, which is never rewritten.
      tables.putLateEnd(scope, ending, endNs);
      if (ending === Ending.Discarded) tables.dropLateChild(parent, blockOf(scope));
    }
  }

  commit(): void {
    this.storeValues();
    this.storeEntries();
    this.tables.commit();
  }

  private measure(): FileUse {
    this.storeValues();
    this.storeEntries();
    // A full block is about to be left, so its open scopes will end late.
    const endsInBlock = this.block.count === BLOCK_SIZE ? 0 : openScopesIn(this.block);
    const lateEnds = Math.max(0, this.openScopes - endsInBlock);
    const owedBytes = endsInBlock * END_BYTES + lateEnds * LATE_END_BYTES;
    return { ...this.tables.pages(), owedBytes };
  }

  private storeValues(): void {
    const { block, firstId } = this.values;
    if (this.valueBytes === this.storedValueBytes) return;
    this.tables.putValueBlock(firstId, block.view().subarray(0, this.valueBytes));
    this.storedValueBytes = this.valueBytes;
  }

  private storeEntries(): void {
    if (!this.hasNewEntries) return;
    const { block, scratch, tables } = this;
    scratch.length = 0;
    block.encode(scratch);
    tables.putEntryBlock(block.index, block.count, scratch.view());
    for (const [scope, { children, results }] of lateChildrenIn(block)) {
      tables.putLateChildren(scope, block.index, children, results);
    }
    this.hasNewEntries = false;
  }
}

function openScopesIn({ count, roles, endings }: EntryBlock): number {
  let open = 0;
  for (let i = 0; i < count; i++) {
    if (roles[i] === StoredRole.Scope && endings[i] === Ending.Open) open++;
  }
  return open;
}

/** Counts the children that the scopes of earlier blocks have in `block`. */
function lateChildrenIn(block: EntryBlock): Map<StoredEntryId, ChildCounts> {
  const late = new Map<StoredEntryId, ChildCounts>();
  const { firstId } = block;
  for (let i = 0; i < block.count; i++) {
    const parent = block.parents[i]!;
    if (parent >= firstId) continue;
    let counts = late.get(parent);
    if (!counts) {
      counts = { children: 0, results: 0 };
      late.set(parent, counts);
    }
    if (block.endings[i] !== Ending.Discarded) counts.children++;
    if (block.roles[i] === StoredRole.Result) counts.results++;
  }
  return late;
}
