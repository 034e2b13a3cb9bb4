// Numbers the entries of some kind, such as all output, without keeping them. It remembers only how
// many each batch has, and reads a batch again when its entries are asked for. Ten million entries
// are 2,500 batches, so the list takes next to no memory.
import { firstWhere } from '../../../common/model/binary-search';
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { BatchCursor, EntryId } from '../../../common/model/ids';
import { FIRST_CURSOR } from '../entries';
import { Job } from '../jobs/job';
import { damageReasonOf, type ViewedTrace } from '../viewed-trace';

/** Returns the indices of the listed entries. It sees all batches in order, and then some again. */
export type Selector = (batch: EntryBatch) => number[];

export interface ListedEntry {
  batch: EntryBatch;
  i: number;
}

/** A batch that has listed entries. They have the indices from `start` to `end - 1` in the list. */
interface Chunk {
  cursor: BatchCursor;
  firstId: EntryId;
  start: number;
  end: number;
}

export class EntryList extends Job {
  /** From 0 to 1. It describes the first pass only. */
  progress = 0;
  private chunks: Chunk[] = [];
  private select: Selector;
  /** The last batch of the last pass. It may have grown since. */
  private resumeCursor = FIRST_CURSOR;

  constructor(
    private readonly trace: ViewedTrace,
    private readonly newSelector: () => Selector,
    /** A listed entry stays listed, so a later pass need read only what is new. */
    private readonly onlyGrows: boolean,
  ) {
    super();
    this.select = newSelector();
    this.pass = this.readInto(this.chunks, this.select, FIRST_CURSOR);
  }

  get total(): number {
    return this.chunks.at(-1)?.end ?? 0;
  }

  invalidate(): void {
    this.isStale = true;
  }

  abandon(): void {
    this.pass = undefined;
    this.progress = 1;
    this.version++;
  }

  /** Yields each listed entry from `first` up to, but not including, `end`, with its index. */
  *entries(first: number, end: number): Generator<[index: number, ListedEntry]> {
    const { chunks } = this;
    for (let n = firstWhere(chunks.length, (i) => chunks[i]!.end > first); ; n++) {
      const chunk = chunks[n];
      if (!chunk || chunk.start >= end) return;
      for (const [offset, entry] of this.entriesOf(chunk).entries()) {
        const index = chunk.start + offset;
        if (index >= first && index < end) yield [index, entry];
      }
    }
  }

  /** How many of the listed entries began before the entry `id`. */
  countBefore(id: EntryId): number {
    const { chunks } = this;
    const chunk = chunks[firstWhere(chunks.length, (i) => chunks[i]!.firstId > id) - 1];
    if (!chunk) return 0;
    return chunk.start + this.entriesOf(chunk).filter(({ batch, i }) => batch.id(i) < id).length;
  }

  protected nextPass(): Iterator<void> {
    return this.onlyGrows
      ? this.readInto(this.chunks, this.select, this.resumeCursor)
      : this.readInto([], this.newSelector(), FIRST_CURSOR);
  }

  private entriesOf({ cursor, start, end }: Chunk): ListedEntry[] {
    const batch = this.trace.scan(cursor);
    if (!batch) return [];
    const indices = this.selectIn(batch, this.select);
    return indices.slice(0, end - start).map((i) => ({ batch, i }));
  }

  private *readInto(chunks: Chunk[], select: Selector, from: BatchCursor): Generator<void> {
    const { trace } = this;
    // Only the last batch can grow. What a running program adds meanwhile is for the next pass.
    const lastCursor = trace.lastCursor();
    let batch = trace.scan(from);
    while (batch && batch.next - 1 <= lastCursor) {
      const cursor = batch.next - 1;
      if (chunks.at(-1)?.cursor === cursor) chunks.pop();
      const start = chunks.at(-1)?.end ?? 0;
      const count = this.selectIn(batch, select).length;
      if (count > 0) chunks.push({ cursor, firstId: batch.id(0), start, end: start + count });
      this.resumeCursor = cursor;
      if (this.progress < 1) this.progress = cursor / (lastCursor + 1);
      this.version++;
      yield;
      batch = trace.scan(batch.next, { reusable: batch });
    }
    this.chunks = chunks;
    this.select = select;
    this.progress = 1;
    this.version++;
  }

  /** Damage spoils only one batch. */
  private selectIn(batch: EntryBatch, select: Selector): number[] {
    try {
      return select(batch);
    } catch (error) {
      this.trace.noteDamage(damageReasonOf(error));
      return [];
    }
  }
}
