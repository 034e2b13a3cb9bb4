// Gathers the series for a plot. Several sites may record the subject's name, and in another run
// the right site may have moved to another line. So a series is gathered for each such site, and
// the plot shows the one whose site is most like the subject's.
//
// The sites of one variable share a series, and so do those of `this` in one class.
import type { Label, Variable } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { ScopeId } from '../../../common/model/ids';
import type { Location } from '../../../common/model/location';
import type { PlotSubject } from '../../../common/model/numbers';
import { partAt } from '../../../common/model/value';
import { callNameOf, classNameAround } from '../enclosing-call';
import { isScopeAt, ReachabilityFilter } from '../entries';
import type { Collector } from '../jobs/scan';
import { variableAt, variableKey, variablePartAt } from '../variables';
import type { ViewedTrace } from '../viewed-trace';
import { Series } from './series';

const MAX_CANDIDATES = 200;

/** What each kind of mismatch adds to a site's distance. Each outweighs all the kinds after it. */
const DISTANCE = { otherFunction: 1e10, otherFile: 1e9, perLine: 1, perColumn: 1e-4 };

type Place = PlotSubject['place'];

interface Candidate {
  distance: number;
  series: Series;
  lastNumber?: number;
  /** The last number came from a write or a mutation. */
  isLastAChange?: boolean;
}

export class SeriesCollector implements Collector {
  private readonly reachable = new ReachabilityFilter();
  private readonly candidates = new Map<string, Candidate>();
  /** If the subject is a variable. A label that records something else has `null`. */
  private readonly candidatesByLabel = new Map<Label['key'], Candidate | null>();

  constructor(
    private readonly trace: ViewedTrace,
    private readonly subject: PlotSubject,
  ) {}

  get bestSeries(): Series | undefined {
    const withSamples = [...this.candidates.values()].filter(({ series }) => series.count > 0);
    return withSamples.sort((a, b) => a.distance - b.distance)[0]?.series;
  }

  collect(batch: EntryBatch): void {
    for (let i = 0; i < batch.count; i++) {
      if (!this.reachable.accepts(batch, i) || isScopeAt(batch, i)) continue;
      if (this.subject.isVariable) this.addOfVariable(batch, i);
      else this.addOfSite(batch, i);
    }
    for (const { series } of this.candidates.values()) series.resolvePositions();
  }

  private addOfSite(batch: EntryBatch, i: number): void {
    const { name, isResult, path } = this.subject;
    if (batch.isResult(i) !== isResult || this.trace.readable(batch.label(i).name) !== name) return;
    const number = partAt(batch.value(i), path)?.number;
    if (number === undefined) return;
    const place = plotPlaceOf(this.locationOf(batch, i));
    const key = `${place?.line} ${place?.column} ${place?.file}`;
    const candidate = this.candidates.get(key) ?? this.offer(key, place, batch.parent(i));
    if (candidate) addSample(candidate.series, number, batch, i);
  }

  private addOfVariable(batch: EntryBatch, i: number): void {
    const label = batch.label(i);
    let candidate = this.candidatesByLabel.get(label.key);
    if (candidate === undefined) {
      candidate = this.candidateOfVariable(batch, i) ?? null;
      this.candidatesByLabel.set(label.key, candidate);
    }
    if (!candidate) return;
    const number = variablePartAt(batch, i, this.subject.path)?.number;
    if (number === undefined) return;
    // A change is recorded again at the end of its call, and in the `this` of the next call.
    const isMutation = batch.isMutation(i);
    const mayRepeat = isMutation || (label.kind === 'receiver' && candidate.isLastAChange);
    if (mayRepeat && Object.is(number, candidate.lastNumber)) return;
    candidate.lastNumber = number;
    candidate.isLastAChange = isMutation || label.kind === 'write' || batch.isResult(i);
    addSample(candidate.series, number, batch, i);
  }

  private candidateOfVariable(batch: EntryBatch, i: number): Candidate | undefined {
    const variable = variableAt(batch, i);
    const { location } = batch.label(i);
    if (variable?.name !== this.subject.name || !location) return undefined;
    const holder = batch.parent(i);
    const className = variable.name === 'this' ? classNameAround(this.trace, holder, location) : '';
    const key = `${className} ${variableKey(location.path, variable)}`;
    return this.offer(key, plotPlaceOf(location, variable), holder);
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

  /**
   * Adds a site to the candidate with this key, which is as near as the nearest of its sites. Once
   * there are too many candidates, a new one is made only for a site that matches exactly.
   */
  private offer(key: string, place: Place, holder: ScopeId): Candidate | undefined {
    const distance = this.distanceOf(place, holder);
    let candidate = this.candidates.get(key);
    if (!candidate) {
      if (this.candidates.size >= MAX_CANDIDATES && distance > 0) return undefined;
      candidate = { distance, series: new Series() };
      this.candidates.set(key, candidate);
    }
    candidate.distance = Math.min(candidate.distance, distance);
    return candidate;
  }

  private distanceOf(actual: Place, holder: ScopeId): number {
    const wanted = this.subject.place;
    let distance = 0;
    if (callNameOf(this.trace, holder) !== this.subject.call) distance += DISTANCE.otherFunction;
    if (actual?.file !== wanted?.file) distance += DISTANCE.otherFile;
    distance += DISTANCE.perLine * Math.abs((actual?.line ?? 0) - (wanted?.line ?? 0));
    distance += DISTANCE.perColumn * Math.abs((actual?.column ?? 0) - (wanted?.column ?? 0));
    return distance;
  }
}

function addSample(series: Series, number: number, batch: EntryBatch, i: number): void {
  series.add(number, batch.parent(i), () => batch.position(i), batch.write(i)?.skipped);
}

/** The place of a variable is that of its declaration. */
export function plotPlaceOf(location: Location | undefined, variable?: Variable): Place {
  if (!location) return undefined;
  const { path: file, startLine: line, startColumn: column } = location;
  return { file, line, column, ...variable?.declaredAt };
}
