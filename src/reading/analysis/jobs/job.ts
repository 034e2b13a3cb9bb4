// Work that reads a whole trace would keep the explorer's requests waiting. So it is written as a
// generator, and the scheduler runs it for a few milliseconds at a time, between requests.

const TIME_SLICE_MS = 8;

/** After a pass, a job rests this many times as long, so that it cannot take a whole core. */
const REST_FACTOR = 2;

/** Work that is done in passes. When the trace has grown, the job makes another pass. */
export abstract class Job {
  /** Increases whenever the job's result may have changed. */
  version = 0;
  /** The pass that is under way. Each call of its `next` does a little of the work. */
  protected pass: Iterator<void> | undefined;
  /** The trace has changed since the last pass began. */
  protected isStale = false;
  private passBusyMs = 0;
  private restUntilMs = 0;

  get hasWork(): boolean {
    return this.pass !== undefined || (this.isStale && performance.now() >= this.restUntilMs);
  }

  /** Tells the job that the trace has changed. */
  abstract invalidate(): void;

  /** Drops the pass that threw `error`. */
  abstract abandon(error: unknown): void;

  /** Works for one time slice, and starts a new pass if none is under way. */
  work(): void {
    if (!this.pass) {
      this.isStale = false;
      this.passBusyMs = 0;
      this.pass = this.nextPass();
    }
    const startMs = performance.now();
    while (this.pass && performance.now() - startMs < TIME_SLICE_MS) {
      const { done } = this.pass.next();
      if (done) this.pass = undefined;
    }
    this.passBusyMs += performance.now() - startMs;
    this.restUntilMs = performance.now() + REST_FACTOR * this.passBusyMs;
  }

  protected abstract nextPass(): Iterator<void>;
}
