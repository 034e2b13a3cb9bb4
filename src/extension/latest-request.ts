/** Lets asynchronous work find out that a later request has made its result stale. */
export class LatestRequest {
  private count = 0;

  /** Starts a request. The returned function says whether it is still the latest. */
  begin(): () => boolean {
    this.count++;
    const ownNumber = this.count;
    return () => ownNumber === this.count;
  }
}
