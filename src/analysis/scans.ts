// Work that reads a whole trace, done in short slices between the page's requests.
import { InputError } from '../model/input-error';
import type { EntryBatch } from '../model/trace';
import type { ViewedTrace } from './viewed-trace';

const SLICE_MS = 8;

export interface Collector {
  /** May yield, to give up the thread in the middle of a slow batch. */
  take(batch: EntryBatch, cursor: number): Iterable<void> | void;
  finish?(): void;
}

/** Ends a scan; any other error only spoils one batch. */
export class ScanFailure extends InputError {}

/** One kind of result, kept up with a trace that may be growing. */
export class Scan<Result extends Collector> {
  /** Fills as the first pass goes. Each later pass replaces it when it ends. */
  result: Result;
  progress = 0;
  state: 'running' | 'done' | 'cancelled' = 'running';
  error: string | undefined;
  /** Grows whenever `result` may have changed. */
  version = 0;
  private pass: Iterator<void> | undefined;
  private isStale = false;
  private busyMs = 0;
  private restUntil = 0;

  constructor(
    private readonly trace: ViewedTrace,
    private readonly collector: () => Result,
  ) {
    this.result = collector();
    this.pass = this.read(this.result);
  }

  get hasWork(): boolean {
    return this.pass !== undefined || (this.isStale && performance.now() >= this.restUntil);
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

  work(): void {
    if (!this.pass) {
      this.isStale = false;
      this.busyMs = 0;
      this.pass = this.read(this.collector());
    }
    const start = performance.now();
    while (this.pass && performance.now() - start < SLICE_MS) {
      if (this.pass.next().done) this.pass = undefined;
    }
    this.busyMs += performance.now() - start;
    // Following a long run must not take a whole core.
    this.restUntil = performance.now() + 2 * this.busyMs;
  }

  private *read(collector: Result): Generator<void> {
    const { trace } = this;
    const last = trace.lastCursor();
    for (let cursor = 0, batch; (batch = trace.scan(cursor)); cursor = batch.next) {
      try {
        yield* collector.take(batch, cursor) ?? [];
      } catch (error) {
        if (!(error instanceof ScanFailure)) trace.noteDamage(error);
        else {
          this.error = error.message;
          return this.cancel();
        }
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

/** Gives each scan that has work a slice in turn. */
export class Scheduler {
  private isScheduled = false;
  private turn = 0;

  constructor(private readonly scans: () => Scan<Collector>[]) {}

  get isBusy(): boolean {
    return this.scans().some((scan) => scan.hasWork);
  }

  wake(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      const ready = this.scans().filter((scan) => scan.hasWork);
      ready[this.turn++ % ready.length]?.work();
      if (ready.length > 0) this.wake();
    });
  }
}
