// The scopes of a trace in time order, at any zoom, in memory that barely grows with the trace.
//
// There are too many scopes to keep, so the trace is cut into chunks of a few batches. For each
// chunk, the timeline keeps a sketch, in which short scopes are merged, and a snapshot of the lanes
// as they were when the chunk began:
//
//              chunk 0             chunk 1
//   scopes     [ main                                ]
//               || | ||| [ sort ]  ||||| || |   || ||
//   sketches   [ main                                ]
//               [   6  ] [ sort ]  [   8    ]   [ 4 ]
//
// A wide view is drawn from the sketches. For a close view, the few chunks in it are replayed:
// their batches are read again and laid out from the snapshot, which gives each scope the same
// place.
import { LRUCache } from 'lru-cache';
import type { EntryBatch } from '../../../common/model/entry-batch';
import { NOT_A_SCOPE, type BatchCursor } from '../../../common/model/ids';
import type { Trace } from '../../../common/model/trace';
import type { CallTree } from './call-tree';
import {
  blankInterval,
  depthOfTrack,
  IntervalList,
  IntervalMerger,
  laneOfTrack,
  THREW_FLAG,
  trackOf,
  type Interval,
} from './intervals';
import { EXPLORER_LIMITS, LaneLayout, MAX_DEPTH, type LaneSnapshot } from './lanes';

const BATCHES_PER_CHUNK = 4;

/** All the sketches together are like a graph this many pixels wide, with about this many bars. */
const SKETCH_COLUMNS = 8192;
const MIN_COLUMNS_PER_SKETCH = 2;
const SKETCH_INTERVALS = 600_000;

/**
 * A view of this many chunks is always replayed, or else zooming in might never show any detail.
 */
const ALWAYS_REPLAYED_CHUNKS = 2;
/** A wider view is replayed if it is within both of these limits. */
const MAX_REPLAYED_CHUNKS = 48;
const MAX_REPLAY_MS = 250;
const REPLAY_CACHE_BYTES = 24e6;

/** All the batches of a trace cost about the same, so only 2 chunks in every 64 are timed. */
const TIMING_PERIOD_CHUNKS = 64;
const TIMED_CHUNKS_PER_PERIOD = 2;
/** Replaying a batch is taken to cost this many times as much as reading it. */
const REPLAY_COST_FACTOR = 2;

interface Chunk {
  firstCursor: BatchCursor;
  batchCount: number;
  lanesAtStart: LaneSnapshot;
  firstStartNs: number;
  lastStartNs: number;
  lastEndNs: number;
  replayCostMs: number;
  sketch: IntervalList;
}

export class Timeline {
  readonly rowsPerLane: number[] = [];
  /** The number of scopes that are too deep, or that would need too many lanes. */
  unplacedCount = 0;
  private readonly chunks: Chunk[] = [];
  private readonly lanes = new LaneLayout(EXPLORER_LIMITS);
  /** The chunk that is being filled, and all of its intervals so far. */
  private openChunk: Chunk | undefined;
  private readonly openIntervals = new IntervalList();
  private batchReadMs = 0;
  private readonly replayCache = new LRUCache<Chunk, IntervalList>({
    maxSize: REPLAY_CACHE_BYTES,
    // The cache refuses a size of 0.
    sizeCalculation: ({ byteLength }) => 1 + byteLength,
  });

  /** `expectedBatches` is an estimate, by which the room for sketches is shared out. */
  constructor(
    private readonly trace: Trace,
    private readonly callTree: CallTree,
    private readonly expectedBatches: number,
  ) {}

  /** The call tree must have collected the batch already. */
  collect(batch: EntryBatch, cursor: BatchCursor): void {
    this.openChunk ??= this.newChunk(cursor);
    const chunk = this.openChunk;
    chunk.batchCount++;
    this.unplacedCount += this.layOut(batch, this.lanes, (interval) => {
      const lane = laneOfTrack(interval.track);
      const depth = depthOfTrack(interval.track);
      if (depth >= (this.rowsPerLane[lane] ?? 0)) this.rowsPerLane[lane] = depth + 1;
      if (interval.fromNs < chunk.firstStartNs) chunk.firstStartNs = interval.fromNs;
      if (interval.fromNs > chunk.lastStartNs) chunk.lastStartNs = interval.fromNs;
      if (interval.toNs > chunk.lastEndNs) chunk.lastEndNs = interval.toNs;
      this.openIntervals.add(interval);
    });
    if (chunk.batchCount === BATCHES_PER_CHUNK) this.finishChunk();
  }

  /** Reduces the open chunk to its sketch. Call this after the last batch. */
  finishChunk(): void {
    const { openChunk, openIntervals } = this;
    if (openChunk && openIntervals.length > 0) {
      this.fillSketch(openChunk, openIntervals);
      this.chunks.push(openChunk);
    }
    openIntervals.clear();
    this.openChunk = undefined;
  }

  /**
   * Visits the intervals that overlap the time from `fromNs` to `toNs`, in order within each track.
   */
  forEach(fromNs: number, toNs: number, visit: (interval: Interval) => void): void {
    const overlapping = this.chunks.filter(
      (chunk) => chunk.firstStartNs <= toNs && chunk.lastEndNs >= fromNs,
    );
    // An earlier chunk reaches into the view only with long scopes, which its sketch has exactly.
    const startsScopesInView = (chunk: Chunk): boolean => chunk.lastStartNs >= fromNs;
    const canReplay = this.canReplay(overlapping.filter(startsScopesInView));
    for (const chunk of overlapping) {
      const intervals = canReplay && startsScopesInView(chunk) ? this.replay(chunk) : chunk.sketch;
      intervals.forEach((interval) => {
        if (interval.fromNs <= toNs && interval.toNs >= fromNs) visit(interval);
      });
    }
  }

  private fillSketch(chunk: Chunk, intervals: IntervalList): void {
    const { sketch, firstStartNs, lastStartNs } = chunk;
    const expectedChunks = Math.ceil(this.expectedBatches / BATCHES_PER_CHUNK);
    const columns = Math.max(MIN_COLUMNS_PER_SKETCH, SKETCH_COLUMNS / expectedChunks);
    const maxLength = Math.max(MAX_DEPTH, SKETCH_INTERVALS / expectedChunks);
    // Later chunks are drawn under the scopes that outlast this chunk. So such a scope is never
    // merged, and never dropped for lack of room.
    const outlastsChunk = (interval: Interval): boolean => interval.toNs > lastStartNs;
    const merger = new IntervalMerger((lastStartNs - firstStartNs) / columns, (interval) => {
      if (sketch.length < maxLength || outlastsChunk(interval)) sketch.add(interval);
    });
    intervals.forEach((interval) => {
      if (outlastsChunk(interval)) merger.addUnmerged(interval);
      else merger.add(interval);
    });
    merger.finish();
    sketch.shrinkToFit();
  }

  private canReplay(chunks: Chunk[]): boolean {
    if (chunks.length <= ALWAYS_REPLAYED_CHUNKS) return true;
    if (chunks.length > MAX_REPLAYED_CHUNKS) return false;
    const uncached = chunks.filter((chunk) => !this.replayCache.has(chunk));
    return uncached.reduce((sumMs, chunk) => sumMs + chunk.replayCostMs, 0) <= MAX_REPLAY_MS;
  }

  private replay(chunk: Chunk): IntervalList {
    const cached = this.replayCache.get(chunk);
    if (cached) return cached;
    const intervals = new IntervalList();
    const lanes = new LaneLayout(EXPLORER_LIMITS, chunk.lanesAtStart);
    let cursor = chunk.firstCursor;
    for (let n = 0; n < chunk.batchCount; n++) {
      const batch = this.trace.scan(cursor);
      if (!batch) break;
      this.layOut(batch, lanes, (interval) => intervals.add(interval));
      cursor = batch.next;
    }
    intervals.shrinkToFit();
    this.replayCache.set(chunk, intervals);
    return intervals;
  }

  /**
   * Visits an interval for each scope of the batch. Returns how many scopes could not be placed.
   */
  private layOut(
    batch: EntryBatch,
    lanes: LaneLayout,
    visit: (interval: Interval) => void,
  ): number {
    const interval = blankInterval();
    let unplacedCount = 0;
    for (let i = 0; i < batch.count; i++) {
      const scope = batch.scope(i);
      if (scope === NOT_A_SCOPE || this.callTree.isUnreachable(scope)) continue;
      const fromNs = batch.startNs(i);
      const toNs = Math.max(fromNs, batch.endNs(i));
      const placement = lanes.place(scope, batch.parent(i), fromNs, toNs);
      if (!placement) {
        unplacedCount++;
        continue;
      }
      interval.track = trackOf(placement);
      interval.fromNs = fromNs;
      interval.toNs = toNs;
      interval.scope = scope;
      interval.labelIndex = this.callTree.labels.indexOf(batch.label(i));
      interval.flags = batch.threw(i) ? THREW_FLAG : 0;
      visit(interval);
    }
    return unplacedCount;
  }

  private newChunk(firstCursor: BatchCursor): Chunk {
    if (this.chunks.length % TIMING_PERIOD_CHUNKS < TIMED_CHUNKS_PER_PERIOD) {
      const startMs = performance.now();
      this.trace.scan(firstCursor);
      this.batchReadMs = performance.now() - startMs;
    }
    return {
      firstCursor,
      batchCount: 0,
      lanesAtStart: this.lanes.snapshot(),
      firstStartNs: Infinity,
      lastStartNs: -Infinity,
      lastEndNs: -Infinity,
      replayCostMs: REPLAY_COST_FACTOR * this.batchReadMs * BATCHES_PER_CHUNK,
      sketch: new IntervalList(),
    };
  }
}
