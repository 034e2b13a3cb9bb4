// The values that one number takes during a run, downsampled to what a plot can show.
//
// The samples are put in buckets of equal size. A bucket keeps only its lowest sample, its highest,
// and its first that is not finite, so no spike and no lone NaN is ever lost:
//
//   samples   3 1 4 1 | 5 9 2 6 | 5 NaN 5 8
//   kept        1 4   |   9 2   | 5 NaN   8
//
// The length of the run is not known in advance. Buckets start with one sample each, and whenever
// there are too many, each pair of neighbours is merged.
import type { ScopeId } from '../../../common/model/ids';
import type { Sample } from '../../../common/model/numbers';

const MAX_BUCKETS = 1024;

interface KeptSample {
  nth: number;
  value: number;
  followsGap: boolean;
  scope: ScopeId;
  /**
   * Looking a position up is slow and most samples are soon dropped, so at first it is a function.
   */
  position: number | (() => number);
}

interface Bucket {
  lowest?: KeptSample;
  highest?: KeptSample;
  firstNonFinite?: KeptSample;
}

export class Series {
  /** The number of samples that were added, including those that were dropped. */
  count = 0;
  /** The number of writes between the samples that the trace has not kept. */
  skippedWrites = 0;
  private buckets: Bucket[] = [];
  private samplesPerBucket = 1;
  /** In the buckets before this index, every position has been looked up. */
  private firstUnresolvedBucket = 0;

  /** `position` must stay callable until the next call of `resolvePositions`. */
  add(value: number, scope: ScopeId, position: () => number, skippedWrites = 0): void {
    if (this.count === MAX_BUCKETS * this.samplesPerBucket) this.mergeBucketPairs();
    this.skippedWrites += skippedWrites;
    const nth = this.count + this.skippedWrites;
    const sample = { nth, value, followsGap: skippedWrites > 0, scope, position };
    offer(this.buckets, Math.floor(this.count++ / this.samplesPerBucket), sample);
  }

  /**
   * Looks up the positions of the samples that are still kept. Call it at the end of each batch.
   */
  resolvePositions(): void {
    for (const sample of this.buckets.slice(this.firstUnresolvedBucket).flatMap(samplesIn)) {
      if (typeof sample.position === 'function') sample.position = sample.position();
    }
    // The last bucket may get more samples.
    this.firstUnresolvedBucket = Math.max(0, this.buckets.length - 1);
  }

  get samples(): Sample[] {
    this.resolvePositions();
    return this.buckets.flatMap(samplesIn).map(({ nth, value, followsGap, scope, position }) => ({
      nth,
      ...(followsGap && { followsGap }),
      scope,
      position: position as number,
      value: Number.isFinite(value) ? value : String(value),
    }));
  }

  private mergeBucketPairs(): void {
    const merged: Bucket[] = [];
    this.buckets.forEach((bucket, i) => {
      for (const sample of samplesIn(bucket)) offer(merged, Math.floor(i / 2), sample);
    });
    this.buckets = merged;
    this.samplesPerBucket *= 2;
    this.firstUnresolvedBucket = Math.floor(this.firstUnresolvedBucket / 2);
  }
}

/** Gives a sample to the bucket at `index`, which keeps it only if it stands out. */
function offer(buckets: Bucket[], index: number, sample: KeptSample): void {
  buckets[index] ??= {};
  const bucket = buckets[index];
  if (!Number.isFinite(sample.value)) {
    bucket.firstNonFinite ??= sample;
    return;
  }
  if (!bucket.lowest || sample.value < bucket.lowest.value) bucket.lowest = sample;
  if (!bucket.highest || sample.value > bucket.highest.value) bucket.highest = sample;
}

/** In order of execution. A sample that is both the lowest and the highest comes once. */
function samplesIn({ lowest, highest, firstNonFinite }: Bucket): KeptSample[] {
  const distinct = [...new Set([lowest, highest, firstNonFinite])];
  return distinct.filter((sample) => sample !== undefined).sort((a, b) => a.nth - b.nth);
}
