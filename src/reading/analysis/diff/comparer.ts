import { describeError, rethrowBug } from '../../../common/model/bugs';
import { MAX_COUNTED_DIFFERENCES } from '../../../common/model/protocol';
import type { CompareRequest, ComparisonStatus } from '../../../common/model/protocol';
import { Job } from '../jobs/scan';
import type { Guard } from '../search/pattern';
import type { ViewedTrace } from '../viewed-trace';
import { Comparison } from './comparison';
import { allDifferences } from './differences';

export interface OtherRun {
  old: ViewedTrace;
  /** Of its file. */
  name: string;
  request: CompareRequest;
}

/** Keeps an explorer's comparison up with its trace and with what the user asks for. */
export class Comparer extends Job {
  /** The last one that was read to its end. It stands while the next is being read. */
  ready: Comparison | undefined;
  other: OtherRun | undefined;
  status: ComparisonStatus | undefined;
  private readonly opened = new Set<ViewedTrace>();

  constructor(
    private readonly trace: ViewedTrace,
    private readonly guard: Guard,
  ) {
    super();
  }

  /** Takes over `other.old`. Throws, and changes nothing, if the request is not valid. */
  set(other: OtherRun | undefined): void {
    if (other) this.opened.add(other.old);
    this.pass =
      other && this.read(new Comparison(other.old, this.trace, other.request, this.guard));
    this.status = other && { name: other.name, progress: 0, count: 0, state: 'reading' };
    this.other = other;
    this.isStale = false;
    if (!other) this.ready = undefined;
    this.version++;
  }

  invalidate(): void {
    this.isStale = this.other !== undefined;
  }

  abandon(error: unknown): void {
    Object.assign(this.status!, { state: 'done', error: describeError(error) });
    this.pass = this.ready = undefined;
    this.version++;
  }

  /** Call once the tree shows `ready`. */
  closeUnused(): void {
    for (const old of this.opened) {
      if (old === this.other?.old || old === this.ready?.old) continue;
      this.opened.delete(old);
      old.close();
    }
  }

  protected nextPass(): Iterator<void> {
    return this.read();
  }

  private *read(first?: Comparison): Generator<void> {
    const [status, { old, request }] = [this.status!, this.other!];
    try {
      const comparison = first ?? new Comparison(old, this.trace, request, this.guard);
      for (status.progress of comparison.read()) yield;
      this.ready = comparison;
      this.version++;
      if (first) status.state = 'counting';
      let count = 0;
      const differences = allDifferences(comparison);
      while (count <= MAX_COUNTED_DIFFERENCES && !differences.next().done) {
        status.count = Math.max(status.count, ++count);
        yield;
      }
      Object.assign(status, { count, state: 'done', error: undefined });
    } catch (error) {
      rethrowBug(error);
      this.abandon(error);
    }
  }
}
