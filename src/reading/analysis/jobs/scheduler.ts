import type { Job } from './job';

/** Gives a time slice to each job in turn, and lets the event loop run between slices. */
export class Scheduler {
  private isScheduled = false;
  private turn = 0;

  constructor(
    private readonly currentJobs: () => Job[],
    /** Is called with what a job has thrown. The other jobs carry on. */
    private readonly onError: (error: unknown) => void,
  ) {}

  get isBusy(): boolean {
    return this.currentJobs().some((job) => job.hasWork);
  }

  /** The scheduler stops when no job has work. Call this whenever a job may have some again. */
  wake(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      this.runNextJob();
    });
  }

  private runNextJob(): void {
    const waiting = this.currentJobs().filter((job) => job.hasWork);
    const job = waiting[this.turn % waiting.length];
    this.turn++;
    if (!job) return;
    try {
      job.work();
    } catch (error) {
      job.abandon(error);
      this.onError(error);
    }
    this.wake();
  }
}
