/** Runs asynchronous jobs one after another, in the order that they were added. */
export class SerialQueue {
  private lastJob: Promise<unknown> = Promise.resolve();

  /** Returns the job's own result or error. A job that fails does not stop the later ones. */
  add<Result>(job: () => Result | PromiseLike<Result>): Promise<Result> {
    const result = this.lastJob.then(job);
    this.lastJob = result.catch(() => {});
    return result;
  }
}
