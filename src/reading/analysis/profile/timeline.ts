import { LRUCache } from 'lru-cache';
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { BatchCursor } from '../../../common/model/ids';
import type { Trace } from '../../../common/model/trace';
import type { CallTree } from './call-tree';
import { EXPLORER_LIMITS, LaneLayout, MAX_DEPTH, type LaneSnapshot } from './lanes';
import { emptySpan, SpanList, SpanMerger, THREW, type Span } from './intervals';

const BATCHES_PER_CHUNK = 4;
/** The sketches of all chunks together have about this many grains across, and this many spans. */
const SKETCH = { grains: 8192, spans: 600_000 };
/** A view is drawn scope by scope if reading its chunks again takes no longer than this. */
const MAX_REPLAY_MS = 250;
const MAX_REPLAYED_CHUNKS = 48;

/** A stretch of the scan, with enough to draw it roughly and to read it again. */
interface Chunk {
  cursor: BatchCursor;
  batches: number;
  lanes: LaneSnapshot;
  /** The starts of its first and last scope, and the latest end. */
  firstNs: number;
  lastNs: number;
  toNs: number;
  costMs: number;
  sketch: SpanList;
}

/** Scopes in time order, at any zoom, in memory that barely grows with the trace. */
export class Timeline {
  /** The number of rows of each lane. */
  readonly laneDepths: number[] = [];
  hiddenScopes = 0;
  private readonly chunks: Chunk[] = [];
  private readonly lanes = new LaneLayout(EXPLORER_LIMITS);
  private readonly spans = new SpanList();
  private filling: Chunk | undefined;
  private batchCostMs = 0;
  private readonly replayed = new LRUCache<Chunk, SpanList>({
    maxSize: 24e6,
    sizeCalculation: ({ bytes }) => 1 + bytes,
  });

  constructor(
    private readonly trace: Trace,
    private readonly calls: CallTree,
    private readonly expectedBatches: number,
  ) {}

  /** `calls` must have taken the batch already. */
  take(batch: EntryBatch, cursor: BatchCursor): void {
    const chunk = (this.filling ??= this.newChunk(cursor));
    if (chunk.batches++ === 0) chunk.costMs = this.timeToRead(cursor) * BATCHES_PER_CHUNK;
    this.hiddenScopes += this.lay(batch, this.lanes, (span) => {
      const [lane, depth] = [Math.floor(span.cell / MAX_DEPTH), span.cell % MAX_DEPTH];
      if (!(depth < this.laneDepths[lane]!)) this.laneDepths[lane] = depth + 1;
      if (span.fromNs < chunk.firstNs) chunk.firstNs = span.fromNs;
      if (span.fromNs > chunk.lastNs) chunk.lastNs = span.fromNs;
      if (span.toNs > chunk.toNs) chunk.toNs = span.toNs;
      this.spans.add(span);
    });
    if (chunk.batches === BATCHES_PER_CHUNK) this.finish();
  }

  /** Sketches the chunk that is being filled. */
  finish(): void {
    const { filling: chunk, spans } = this;
    if (!chunk) return;
    const chunks = Math.ceil(this.expectedBatches / BATCHES_PER_CHUNK);
    const grainNs = (chunk.lastNs - chunk.firstNs) / Math.max(2, SKETCH.grains / chunks);
    const room = Math.max(MAX_DEPTH, SKETCH.spans / chunks);
    const merger = new SpanMerger(grainNs, (span) => {
      if (chunk.sketch.length < room || span.toNs > chunk.lastNs) chunk.sketch.add(span);
    });
    // Later chunks are drawn under those that outlast this one, so they are kept exact.
    spans.forEach((span) => merger.add(span, span.toNs > chunk.lastNs));
    merger.finish();
    chunk.sketch.trim();
    if (spans.length > 0) this.chunks.push(chunk);
    spans.length = 0;
    this.filling = undefined;
  }

  /** Visits the spans that overlap a time, in order of time within each row. */
  forEach(fromNs: number, toNs: number, visit: (span: Span) => void): void {
    const chunks = this.chunks.filter((chunk) => chunk.firstNs <= toNs && chunk.toNs >= fromNs);
    const inView = chunks.filter((chunk) => chunk.lastNs >= fromNs);
    const cost = inView.reduce((sum, one) => sum + (this.replayed.has(one) ? 0 : one.costMs), 0);
    const isExact =
      inView.length <= 2 || (inView.length <= MAX_REPLAYED_CHUNKS && cost <= MAX_REPLAY_MS);
    for (const chunk of chunks) {
      const spans = isExact && chunk.lastNs >= fromNs ? this.replay(chunk) : chunk.sketch;
      spans.forEach((span) => span.fromNs <= toNs && span.toNs >= fromNs && visit(span));
    }
  }

  private replay(chunk: Chunk): SpanList {
    const known = this.replayed.get(chunk);
    if (known) return known;
    const [spans, lanes] = [new SpanList(), new LaneLayout(EXPLORER_LIMITS, chunk.lanes)];
    let batch = this.trace.scan(chunk.cursor);
    for (
      let left = chunk.batches;
      batch;
      batch = --left > 0 ? this.trace.scan(batch.next) : undefined
    ) {
      this.lay(batch, lanes, (span) => spans.add(span));
    }
    this.replayed.set(chunk, spans.trim());
    return spans;
  }

  /** Returns how many scopes found no place. */
  private lay(batch: EntryBatch, lanes: LaneLayout, visit: (span: Span) => void): number {
    const span = emptySpan();
    let hidden = 0;
    for (let i = 0; i < batch.count; i++) {
      span.scope = batch.scope(i);
      if (span.scope === 0 || this.calls.isLost(span.scope)) continue;
      span.fromNs = batch.startNs(i);
      span.toNs = Math.max(span.fromNs, batch.endNs(i));
      const placed = lanes.place(span.scope, batch.parent(i), span.fromNs, span.toNs);
      span.cell = placed ? placed.lane * MAX_DEPTH + placed.depth : -1;
      span.label = this.calls.labels.indexOf(batch.label(i));
      span.flags = batch.threw(i) ? THREW : 0;
      if (span.cell < 0) hidden++;
      else visit(span);
    }
    return hidden;
  }

  /** Measured now and then, since a format's batches cost much the same. */
  private timeToRead(cursor: BatchCursor): number {
    if (this.chunks.length % 64 < 2) {
      const start = performance.now();
      this.trace.scan(cursor);
      this.batchCostMs = 2 * (performance.now() - start);
    }
    return this.batchCostMs;
  }

  private newChunk(cursor: BatchCursor): Chunk {
    const times = { firstNs: Infinity, lastNs: -Infinity, toNs: -Infinity, costMs: 0 };
    return { cursor, batches: 0, lanes: this.lanes.snapshot(), ...times, sketch: new SpanList() };
  }
}
