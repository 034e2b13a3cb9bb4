import type { Plot, PlotSubject } from '../../../common/model/numbers';
import type { Comparer } from '../diff/comparer';
import { Scan } from '../jobs/scan';
import type { ViewedTrace } from '../viewed-trace';
import { SeriesCollector } from './series-collector';

/**
 * The scans behind an explorer's plot: one for its trace, and one for the old run of a comparison.
 */
export class Plots {
  private subjectJson = '';
  private scanByTrace = new Map<ViewedTrace, Scan<SeriesCollector>>();
  /** Makes up for the versions of scans that were replaced, so that `version` never decreases. */
  private versionOffset = 0;

  constructor(
    private readonly trace: ViewedTrace,
    private readonly comparer: Comparer,
  ) {}

  get scans(): Scan<SeriesCollector>[] {
    return this.traces.flatMap((trace) => this.scanByTrace.get(trace) ?? []);
  }

  /** Increases whenever the plot may have changed. */
  get version(): number {
    return [...this.scanByTrace.values()].reduce(
      (sum, scan) => sum + scan.version,
      this.versionOffset,
    );
  }

  /** Returns as much of the plot as has been read. Asking for another subject starts afresh. */
  plot(subject: PlotSubject): Plot {
    this.startScans(subject);
    const { scans } = this;
    return {
      curves: scans.map(({ result: { bestSeries } }) => ({
        count: bestSeries?.count ?? 0,
        skippedWrites: bestSeries?.skippedWrites || undefined,
        samples: bestSeries?.samples ?? [],
      })),
      progress: Math.min(...scans.map(({ progress }) => progress)),
    };
  }

  private startScans(subject: PlotSubject): void {
    const versionBefore = this.version;
    const subjectJson = JSON.stringify(subject);
    const reusable = subjectJson === this.subjectJson ? this.scanByTrace : undefined;
    const scanOf = (trace: ViewedTrace): Scan<SeriesCollector> =>
      reusable?.get(trace) ?? new Scan(trace, () => new SeriesCollector(trace, subject));
    this.scanByTrace = new Map(this.traces.map((trace) => [trace, scanOf(trace)]));
    this.subjectJson = subjectJson;
    this.versionOffset += versionBefore - this.version;
  }

  private get traces(): ViewedTrace[] {
    const oldTrace = this.comparer.ready?.oldTrace;
    return oldTrace ? [this.trace, oldTrace] : [this.trace];
  }
}
