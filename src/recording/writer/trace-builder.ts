import { ByteWriter } from '../../common/format/bytes';
import {
  BLOCK_SIZE,
  blockOf,
  Ending,
  EntryBlock,
  StoredRole,
} from '../../common/format/entry-block';
import type { StoredValue } from '../../common/format/values';
import type { SiteRecord } from '../../common/model/site';
import { MOST_BYTES_PER_ENTRY, MOST_BYTES_PER_VALUE_BYTE, SizeCap, type FileUse } from './size-cap';
import type { TapeReader } from './tape-reader';
import type { TraceTables } from './trace-tables';
import { ValueEncoder } from './value-encoder';

const VALUE_BLOCK_BYTES = 1 << 15;
/** What a scope's end takes in its own block, and as a row of `late_ends`. */
const END_BYTES = 8;
const LATE_END_BYTES = 32;
const SITE_BYTES = 64;

/**
 * Gathers entries into blocks. The last block of each kind is written again at every commit. After
 * an addition has been refused for the size cap, only the ends of scopes may follow.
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
  addFile(path: string, source: string, firstSite: number, sites: SiteRecord[]): boolean {
    const { cap } = this;
    if (cap && !cap.take(Buffer.byteLength(source) + sites.length * SITE_BYTES)) return false;
    this.tables.addFile(path, source, firstSite, sites);
    cap?.measureNextTime();
    return true;
  }

  /** Returns nothing if the value does not fit. */
  encode(tape: TapeReader): StoredValue | undefined {
    const { values, cap } = this;
    const value = values.encode(tape);
    if (cap && !cap.take(MOST_BYTES_PER_VALUE_BYTE * (values.block.length - this.valueBytes))) {
      return undefined;
    }
    this.valueBytes = values.block.length;
    if (this.valueBytes >= VALUE_BLOCK_BYTES) {
      this.storeValues();
      values.startBlock();
      this.valueBytes = this.storedValueBytes = 0;
    }
    return value;
  }

  /** Returns false if the entry does not fit. */
  add(
    role: number,
    site: number,
    parent: number,
    ns: number,
    tag: number,
    payload: number,
  ): boolean {
    const { block, cap } = this;
    const isFull = block.count === BLOCK_SIZE;
    // Leaving a block makes the ends of its open scopes cost more.
    if (isFull) cap?.measureNextTime();
    if (cap && !cap.take(MOST_BYTES_PER_ENTRY)) return false;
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
    block.startNs[i] = ns;
    block.tags[i] = tag;
    block.payloads[i] = payload;
    this.hasNewEntries = true;
    return true;
  }

  end(scope: number, parent: number, ending: number, ns: number): void {
    const { block, tables } = this;
    const i = scope - block.firstId;
    // The scope began after the size cap was reached.
    if (i >= block.count) return;
    this.openScopes--;
    if (i >= 0) {
      block.endings[i] = ending;
      block.endNs[i] = ns;
      this.hasNewEntries = true;
    } else {
      tables.putLateEnd(scope, ending, ns);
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
    const inBlock = this.block.count === BLOCK_SIZE ? 0 : openScopesIn(this.block);
    const earlier = Math.max(0, this.openScopes - inBlock);
    return { ...this.tables.pages(), owedBytes: inBlock * END_BYTES + earlier * LATE_END_BYTES };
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
function lateChildrenIn(block: EntryBlock): Map<number, { children: number; results: number }> {
  const late = new Map<number, { children: number; results: number }>();
  const { firstId } = block;
  for (let i = 0; i < block.count; i++) {
    const parent = block.parents[i]!;
    if (parent >= firstId) continue;
    let counts = late.get(parent);
    if (!counts) late.set(parent, (counts = { children: 0, results: 0 }));
    if (block.endings[i] !== Ending.Discarded) counts.children++;
    if (block.roles[i] === StoredRole.Result) counts.results++;
  }
  return late;
}
