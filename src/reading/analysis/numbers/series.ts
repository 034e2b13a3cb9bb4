// The values that one number takes over a run, thinned to a size that can be drawn.
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { ScopeId } from '../../../common/model/ids';
import type { Location } from '../../../common/model/location';
import type { PlotSubject, Sample } from '../../../common/model/numbers';
import { partAt } from '../../../common/model/value';
import { Reach } from '../entries';
import type { Collector } from '../jobs/scan';
import { callNameOf } from '../source/call-view';
import type { ViewedTrace } from '../viewed-trace';

const MAX_BUCKETS = 1024;
const MAX_PLACES = 200;

/** A position is looked up only for the samples that are kept at the end of a batch. */
type Held = Omit<Sample, 'value' | 'position'> & {
  value: number;
  position: number | (() => number);
};

/** A stretch of samples, by its lowest, its highest and its first that is not finite. */
interface Bucket {
  low?: Held;
  high?: Held;
  gap?: Held;
}

export class Series {
  count = 0;
  private buckets: Bucket[] = [];
  private bucketSize = 1;
  private unplaced = 0;

  add(value: number, scope: ScopeId, position: () => number): void {
    if (this.count === MAX_BUCKETS * this.bucketSize) this.halve();
    const nth = this.count++;
    put((this.buckets[Math.floor(nth / this.bucketSize)] ??= {}), { nth, value, scope, position });
  }

  /** Lets go of the batch. */
  place(): void {
    for (const held of this.buckets.slice(this.unplaced).flatMap(heldIn)) {
      if (typeof held.position === 'function') held.position = held.position();
    }
    this.unplaced = Math.max(0, this.buckets.length - 1);
  }

  get samples(): Sample[] {
    this.place();
    return this.buckets.flatMap(heldIn).map(({ value, position, ...rest }) => ({
      ...rest,
      position: position as number,
      value: Number.isFinite(value) ? value : String(value),
    }));
  }

  private halve(): void {
    const halved: Bucket[] = [];
    this.buckets.forEach((bucket, i) => {
      for (const held of heldIn(bucket)) put((halved[i >> 1] ??= {}), held);
    });
    this.buckets = halved;
    this.bucketSize *= 2;
    this.unplaced >>= 1;
  }
}

function put(bucket: Bucket, held: Held): void {
  if (!Number.isFinite(held.value)) bucket.gap ??= held;
  else {
    if (!bucket.low || held.value < bucket.low.value) bucket.low = held;
    if (!bucket.high || held.value > bucket.high.value) bucket.high = held;
  }
}

function heldIn({ low, high, gap }: Bucket): Held[] {
  return [...new Set([low, high, gap])]
    .filter((held) => held !== undefined)
    .sort((a, b) => a.nth - b.nth);
}

export function plotPlaceOf(location: Location | undefined): PlotSubject['place'] {
  return (
    location && { file: location.path, line: location.startLine, column: location.startColumn }
  );
}

/** Gathers a series for each place that records the subject's name. */
export class SeriesCollector implements Collector {
  private readonly reach = new Reach();
  private readonly found = new Map<string, { distance: number; series: Series }>();

  constructor(
    private readonly trace: ViewedTrace,
    private readonly subject: PlotSubject,
  ) {}

  get nearest(): Series | undefined {
    return [...this.found.values()].sort((a, b) => a.distance - b.distance)[0]?.series;
  }

  take(batch: EntryBatch): void {
    const { name, isResult, path } = this.subject;
    for (let i = 0; i < batch.count; i++) {
      if (!this.reach.takes(batch, i) || batch.scope(i) > 0 || batch.isResult(i) !== isResult)
        continue;
      if (this.trace.readable(batch.label(i).name) !== name) continue;
      const number = partAt(batch.value(i), path)?.number;
      if (number === undefined) continue;
      this.seriesAt(this.locationOf(batch, i), batch.parent(i))?.add(number, batch.parent(i), () =>
        batch.position(i),
      );
    }
    for (const { series } of this.found.values()) series.place();
  }

  /** ppx_minidebug's values have no place of their own. */
  private locationOf(batch: EntryBatch, i: number): Location | undefined {
    const own = batch.label(i).location;
    if (own) return own;
    const holder = batch.indexOf(batch.parent(i));
    return (holder < 0 ? this.trace.scopeFacts(batch.parent(i))?.label : batch.label(holder))
      ?.location;
  }

  private seriesAt(location: Location | undefined, holder: ScopeId): Series | undefined {
    const { file, line = 0, column = 0 } = plotPlaceOf(location) ?? {};
    const key = `${line} ${column} ${file}`;
    if (!this.found.has(key)) {
      const { place, call } = this.subject;
      const distance =
        1e10 * Number(callNameOf(this.trace, holder) !== call) +
        1e9 * Number(file !== place?.file) +
        Math.abs(line - (place?.line ?? 0)) +
        Math.abs(column - (place?.column ?? 0)) / 1e4;
      if (this.found.size >= MAX_PLACES && distance > 0) return undefined;
      this.found.set(key, { distance, series: new Series() });
    }
    return this.found.get(key)!.series;
  }
}
