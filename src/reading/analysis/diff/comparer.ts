import { describeError, rethrowBug } from '../../../common/model/bugs';
import {
  MAX_COUNTED_DIFFERENCES,
  type CompareRequest,
  type ComparisonStatus,
} from '../../../common/model/protocol';
import { Job } from '../jobs/job';
import type { TimeLimit } from '../time-limit';
import type { ViewedTrace } from '../viewed-trace';
import { Comparison } from './comparison';
import { allDifferences } from './differences';

/** The old run that an explorer's trace is to be compared with. */
export interface OtherRun {
  old: ViewedTrace;
  /** The name of the old run's file. */
  name: string;
  request: CompareRequest;
}

/** The job that makes an explorer's comparison, and makes it again when the trace has grown. */
export class Comparer extends Job {
  /** The last comparison that was read to its end. It stays in use while the next is being read. */
  ready: Comparison | undefined;
  other: OtherRun | undefined;
  status: ComparisonStatus | undefined;
  private readonly openTraces = new Set<ViewedTrace>();

  constructor(
    private readonly trace: ViewedTrace,
    private readonly timeLimit: TimeLimit,
  ) {
    super();
  }

  /**
   * Starts a comparison or, without `other`, ends it. The comparer will close `other.old`. If the
   * request is not valid, this throws and the present comparison stays.
   */
  set(other: OtherRun | undefined): void {
    if (other) {
      this.openTraces.add(other.old);
      this.pass = this.compare(this.newComparison(other));
      this.status = { name: other.name, progress: 0, count: 0, state: 'reading' };
    } else {
      this.pass = undefined;
      this.status = undefined;
      this.ready = undefined;
    }
    this.other = other;
    this.isStale = false;
    this.version++;
  }

  invalidate(): void {
    this.isStale = this.other !== undefined;
  }

  abandon(error: unknown): void {
    const status = this.status!;
    status.state = 'done';
    status.error = describeError(error);
    this.pass = undefined;
    this.ready = undefined;
    this.version++;
  }

  /**
   * Closes the old runs of earlier comparisons. Call it only once the tree has switched to `ready`.
   */
  closeUnused(): void {
    for (const oldTrace of this.openTraces) {
      if (oldTrace === this.other?.old || oldTrace === this.ready?.oldTrace) continue;
      this.openTraces.delete(oldTrace);
      oldTrace.close();
    }
  }

  protected nextPass(): Iterator<void> {
    return this.compare();
  }

  private newComparison({ old, request }: OtherRun): Comparison {
    return new Comparison(old, this.trace, request, this.timeLimit);
  }

  /** The first pass is given the comparison that `set` has checked. Later passes make their own. */
  private *compare(firstComparison?: Comparison): Generator<void> {
    const status = this.status!;
    try {
      const comparison = firstComparison ?? this.newComparison(this.other!);
      for (const progress of comparison.read()) {
        status.progress = progress;
        yield;
      }
      this.ready = comparison;
      status.notes = comparison.notes;
      this.version++;
      if (firstComparison) status.state = 'counting';
      yield* countDifferences(comparison, status);
      status.state = 'done';
      status.error = undefined;
    } catch (error) {
      rethrowBug(error);
      this.abandon(error);
    }
  }
}

/** Counts one beyond the limit, so that the page can say "more than". */
function* countDifferences(comparison: Comparison, status: ComparisonStatus): Generator<void> {
  const differences = allDifferences(comparison);
  let count = 0;
  while (count <= MAX_COUNTED_DIFFERENCES) {
    if (differences.next().done) break;
    count++;
    // In a later pass, the count on show must not drop to zero and climb again.
    status.count = Math.max(status.count, count);
    yield;
  }
  status.count = count;
}
