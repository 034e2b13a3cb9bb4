// Gathers the series for a plot. Several sites may record the subject's name, and in another run
// the right site may have moved to another line. So a series is gathered for each such site, and
// the plot shows the one whose site is most like the subject's.
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { ScopeId } from '../../../common/model/ids';
import type { Location } from '../../../common/model/location';
import type { PlotSubject } from '../../../common/model/numbers';
import { partAt } from '../../../common/model/value';
import { callNameOf } from '../enclosing-call';
import { isScopeAt, ReachabilityFilter } from '../entries';
import type { Collector } from '../jobs/scan';
import type { ViewedTrace } from '../viewed-trace';
import { Series } from './series';

const MAX_SITES = 200;

/** What each kind of mismatch adds to a site's distance. Each outweighs all the kinds after it. */
const DISTANCE = { otherFunction: 1e10, otherFile: 1e9, perLine: 1, perColumn: 1e-4 };

export class SeriesCollector implements Collector {
  private readonly reachable = new ReachabilityFilter();
  private readonly sites = new Map<string, { distance: number; series: Series }>();

  constructor(
    private readonly trace: ViewedTrace,
    private readonly subject: PlotSubject,
  ) {}

  get bestSeries(): Series | undefined {
    return [...this.sites.values()].sort((a, b) => a.distance - b.distance)[0]?.series;
  }

  collect(batch: EntryBatch): void {
    const { name, isResult, path } = this.subject;
    for (let i = 0; i < batch.count; i++) {
      if (!this.reachable.accepts(batch, i) || isScopeAt(batch, i)) continue;
      if (batch.isResult(i) !== isResult || this.trace.readable(batch.label(i).name) !== name)
        continue;
      const number = partAt(batch.value(i), path)?.number;
      if (number === undefined) continue;
      const holder = batch.parent(i);
      const series = this.seriesAt(this.locationOf(batch, i), holder);
      series?.add(number, holder, () => batch.position(i));
    }
    for (const { series } of this.sites.values()) series.resolvePositions();
  }

  /** ppx_minidebug's values have no location, and take that of the scope that holds them. */
  private locationOf(batch: EntryBatch, i: number): Location | undefined {
    const { location } = batch.label(i);
    if (location) return location;
    const holder = batch.parent(i);
    const holderIndex = batch.indexOf(holder);
    if (holderIndex >= 0) return batch.label(holderIndex).location;
    return this.trace.scopeInfo(holder)?.label.location;
  }

  /** Once there are too many sites, a new site gets a series only if it matches exactly. */
  private seriesAt(location: Location | undefined, holder: ScopeId): Series | undefined {
    const key = `${location?.startLine ?? 0} ${location?.startColumn ?? 0} ${location?.path}`;
    let site = this.sites.get(key);
    if (!site) {
      const distance = this.distanceOf(location, holder);
      if (this.sites.size >= MAX_SITES && distance > 0) return undefined;
      site = { distance, series: new Series() };
      this.sites.set(key, site);
    }
    return site.series;
  }

  private distanceOf(location: Location | undefined, holder: ScopeId): number {
    const wanted = this.subject.place;
    const actual = plotPlaceOf(location);
    let distance = 0;
    if (callNameOf(this.trace, holder) !== this.subject.call) distance += DISTANCE.otherFunction;
    if (actual?.file !== wanted?.file) distance += DISTANCE.otherFile;
    distance += DISTANCE.perLine * Math.abs((actual?.line ?? 0) - (wanted?.line ?? 0));
    distance += DISTANCE.perColumn * Math.abs((actual?.column ?? 0) - (wanted?.column ?? 0));
    return distance;
  }
}

export function plotPlaceOf(location: Location | undefined): PlotSubject['place'] {
  return (
    location && { file: location.path, line: location.startLine, column: location.startColumn }
  );
}
