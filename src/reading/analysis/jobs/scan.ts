// Work that reads a whole trace, done in short slices between the page's requests.
import { describeError } from '../../../common/model/bugs';
import type { EntryBatch, Prefilter } from '../../../common/model/entry-batch';
import type { BatchCursor } from '../../../common/model/ids';
import { InputError } from '../../../common/model/input-error';
import { reasonOf, type ViewedTrace } from '../viewed-trace';

const SLICE_MS = 8;

export interface Collector {
  readonly sieve?: Prefilter;
  /** Must not keep the batch. May yield, to give up the thread in the middle of a slow one. */
  take(batch: EntryBatch, cursor: BatchCursor): Iterable<void> | void;
  finish?(): void;
}

/** Ends a scan; damage only spoils one batch. */
export class ScanFailure extends InputError {}

/** Work that is done in slices, and done again when the trace has grown. */
export abstract class Job {
  /** Grows whenever its outcome may have changed. */
  version = 0;
  protected pass: Iterator<void> | undefined;
  protected isStale = false;
  private busyMs = 0;
  private restUntil = 0;

  get hasWork(): boolean {
    return this.pass !== undefined || (this.isStale && performance.now() >= this.restUntil);
  }

  abstract invalidate(): void;

  /** Drops the pass that threw `error`. */
  abstract abandon(error: unknown): void;

  work(): void {
    if (!this.pass) {
      this.isStale = false;
      this.busyMs = 0;
      this.pass = this.nextPass();
    }
    const start = performance.now();
    while (this.pass && performance.now() - start < SLICE_MS) {
      if (this.pass.next().done) this.pass = undefined;
    }
    this.busyMs += performance.now() - start;
    // Following a long run must not take a whole core.
    this.restUntil = performance.now() + 2 * this.busyMs;
  }

  protected abstract nextPass(): Iterator<void>;
}

/** One kind of result, kept up with a trace that may be growing. */
export class Scan<Result extends Collector> extends Job {
  /** Fills as the first pass goes. Each later pass replaces it when it ends. */
  result: Result;
  progress = 0;
  state: 'running' | 'done' | 'cancelled' = 'running';
  error: string | undefined;

  constructor(
    private readonly trace: ViewedTrace,
    private readonly collector: () => Result,
  ) {
    super();
    this.result = collector();
    this.pass = this.read(this.result);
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
    return this.read(this.collector());
  }

  private *read(collector: Result): Generator<void> {
    const { trace } = this;
    const last = trace.lastCursor();
    for (
      let cursor = 0, batch: EntryBatch | undefined;
      (batch = trace.scan(cursor, { reusable: batch, prefilter: collector.sieve }));
      cursor = batch.next
    ) {
      try {
        yield* collector.take(batch, cursor) ?? [];
      } catch (error) {
        if (error instanceof ScanFailure) return this.abandon(error);
        trace.noteDamage(reasonOf(error));
      }
      if (this.state === 'running') {
        this.progress = Math.min(1, cursor / (last + 1));
        this.version++;
      }
      // A writer can be faster than we are. What it has added since is for the next pass.
      if (cursor > last) break;
      yield;
    }
    collector.finish?.();
    this.result = collector;
    this.state = 'done';
    this.progress = 1;
    this.version++;
  }
}

/** Gives each job that has work a slice in turn. */
export class Scheduler {
  private isScheduled = false;
  private turn = 0;

  constructor(
    private readonly jobs: () => Job[],
    /** Gets what a job has thrown. The other jobs go on. */
    private readonly onError: (error: unknown) => void,
  ) {}

  get isBusy(): boolean {
    return this.jobs().some((job) => job.hasWork);
  }

  wake(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      const ready = this.jobs().filter((job) => job.hasWork);
      const job = ready[this.turn++ % ready.length];
      if (!job) return;
      try {
        job.work();
      } catch (error) {
        job.abandon(error);
        this.onError(error);
      }
      this.wake();
    });
  }
}
