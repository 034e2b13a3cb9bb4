// A scan is a job that hands every batch of a trace to a collector, such as a search or a profile.
import { describeError } from '../../../common/model/bugs';
import type { EntryBatch, Prefilter } from '../../../common/model/entry-batch';
import type { BatchCursor } from '../../../common/model/ids';
import { InputError } from '../../../common/model/input-error';
import { FIRST_CURSOR } from '../entries';
import { damageReasonOf, type ViewedTrace } from '../viewed-trace';
import { Job } from './job';

export interface Collector {
  readonly prefilter?: Prefilter;
  /**
   * Must not keep the batch, since its memory is reused. A slow collector can be a generator, and
   * yield in the middle of a batch to let requests through.
   */
  collect(batch: EntryBatch, cursor: BatchCursor): Iterable<void> | void;
  /** Is called after the last batch. */
  finish?(): void;
}

/** An error that ends a scan, such as a pattern that is too slow. Damage only spoils one batch. */
export class ScanFailure extends InputError {}

/** Keeps a collector's result up to date with a trace that may be growing. */
export class Scan<Result extends Collector> extends Job {
  /**
   * During the first pass, this is the collector that is being filled. A later pass fills a new
   * collector, which takes the place of this one when that pass ends.
   */
  result: Result;
  /** `progress` and `state` describe the first pass only. */
  progress = 0;
  state: 'running' | 'done' | 'cancelled' = 'running';
  error: string | undefined;

  constructor(
    private readonly trace: ViewedTrace,
    private readonly newCollector: () => Result,
  ) {
    super();
    this.result = newCollector();
    this.pass = this.readInto(this.result);
  }

  invalidate(): void {
    this.isStale = this.state !== 'cancelled';
  }

  cancel(): void {
    this.state = 'cancelled';
    this.pass = undefined;
    this.isStale = false;
    this.version++;
  }

  abandon(error: unknown): void {
    this.error = describeError(error);
    this.cancel();
  }

  protected nextPass(): Iterator<void> {
    return this.readInto(this.newCollector());
  }

  private *readInto(collector: Result): Generator<void> {
    const { trace } = this;
    const { prefilter } = collector;
    const lastCursor = trace.lastCursor();
    let cursor = FIRST_CURSOR;
    let batch = trace.scan(cursor, { prefilter });
    while (batch) {
      try {
        yield* collector.collect(batch, cursor) ?? [];
      } catch (error) {
        if (error instanceof ScanFailure) return this.abandon(error);
        trace.noteDamage(damageReasonOf(error));
      }
      if (this.state === 'running') {
        this.progress = Math.min(1, cursor / (lastCursor + 1));
        this.version++;
      }
      // A program can write faster than we read. What it has added meanwhile is for the next pass.
      if (cursor > lastCursor) break;
      yield;
      cursor = batch.next;
      batch = trace.scan(cursor, { reusable: batch, prefilter });
    }
    collector.finish?.();
    this.result = collector;
    this.state = 'done';
    this.progress = 1;
    this.version++;
  }
}
