import { ByteWriter } from '../../format/bytes';
import { BLOCK_SIZE, blockOf, Ending, EntryBlock, StoredRole } from '../../format/entry-block';
import type { StoredValue } from '../../format/values';
import type { TapeReader } from './tape-reader';
import type { TraceTables } from './trace-tables';
import { ValueEncoder } from './value-encoder';

const VALUE_BLOCK_BYTES = 1 << 15;
/** More than an entry takes, so that the size cap errs on the small side. */
const BYTES_PER_ENTRY = 16;

/** Gathers entries into blocks. The last block of each kind is written again at every commit. */
export class TraceBuilder {
  private readonly block = new EntryBlock(0);
  private readonly values = new ValueEncoder();
  private readonly scratch = new ByteWriter();
  private hasNewEntries = false;
  private storedEntries = 0;
  private storedValueBytes = 0;
  /** Asked for only under a size cap, since that takes a query. */
  private storedBytes: number | undefined;

  constructor(private readonly tables: TraceTables) {}

  /** About what the file's size would be after a commit. */
  get sizeInBytes(): number {
    const entryBytes = (this.block.count - this.storedEntries) * BYTES_PER_ENTRY;
    this.storedBytes ??= this.tables.sizeInBytes;
    return this.storedBytes + entryBytes + this.values.block.length - this.storedValueBytes;
  }

  encode(tape: TapeReader): StoredValue {
    const value = this.values.encode(tape);
    if (this.values.block.length >= VALUE_BLOCK_BYTES) {
      this.storeValues();
      this.values.startBlock();
      this.storedValueBytes = 0;
      this.forgetSize();
    }
    return value;
  }

  add(role: number, site: number, parent: number, ns: number, tag: number, payload: number): void {
    const { block } = this;
    if (block.count === BLOCK_SIZE) {
      this.storeEntries();
      block.index++;
      block.count = this.storedEntries = 0;
      this.forgetSize();
    }
    const i = block.count++;
    block.roles[i] = role;
    block.endings[i] = Ending.Open;
    block.sites[i] = site;
    block.parents[i] = parent;
    block.startNs[i] = ns;
    block.tags[i] = tag;
    block.payloads[i] = payload;
    this.hasNewEntries = true;
  }

  end(scope: number, parent: number, ending: number, ns: number): void {
    const { block, tables } = this;
    const i = scope - block.firstId;
    // The scope began after the size cap was reached.
    if (i >= block.count) return;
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
    const isChanged = this.hasNewEntries;
    this.storeValues();
    this.storeEntries();
    this.tables.commit();
    if (isChanged) this.forgetSize();
  }

  forgetSize(): void {
    this.storedBytes = undefined;
  }

  private storeValues(): void {
    const { block, firstId } = this.values;
    if (block.length > this.storedValueBytes) this.tables.putValueBlock(firstId, block.view());
    this.storedValueBytes = block.length;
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
    this.storedEntries = block.count;
  }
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
