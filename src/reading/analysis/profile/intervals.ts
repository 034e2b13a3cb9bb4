// What the timeline is made of: an interval for each scope, and a way to merge those too short to
// see.
import { NOT_A_SCOPE, type ScopeId } from '../../../common/model/ids';
import { MAX_DEPTH, type Placement } from './lanes';
import { OTHER_LABELS, type LabelIndex } from './totals';

/** One scope on the timeline, or `count` short neighbours that were merged. */
export interface Interval {
  /** One depth in one lane. See `trackOf`. */
  track: number;
  fromNs: number;
  toNs: number;
  /** For merged scopes, `scope` and `labelIndex` are those of the longest. */
  scope: ScopeId;
  labelIndex: LabelIndex;
  count: number;
  /** A set of bits. A merged interval has each bit that any of its scopes has. */
  flags: number;
}

export const THREW_FLAG = 1;

/** A track is not yet a row of the graph, since that depends on how deep the lanes above it get. */
export function trackOf({ lane, depth }: Placement): number {
  return lane * MAX_DEPTH + depth;
}

export function laneOfTrack(track: number): number {
  return Math.floor(track / MAX_DEPTH);
}

export function depthOfTrack(track: number): number {
  return track % MAX_DEPTH;
}

/**
 * An interval for a loop to reuse. Its times are fractions, so that V8 stores them as doubles from
 * the start.
 */
export function blankInterval(): Interval {
  return {
    track: 0,
    fromNs: 0.5,
    toNs: 0.5,
    scope: NOT_A_SCOPE,
    labelIndex: OTHER_LABELS,
    count: 1,
    flags: 0,
  };
}

const FIELD_COUNT = 7;
const INITIAL_CAPACITY = 64;

/** Keeps intervals in a flat array of numbers, since there can be too many for an object each. */
export class IntervalList {
  length = 0;
  private data = new Float64Array(INITIAL_CAPACITY * FIELD_COUNT);

  get byteLength(): number {
    return this.data.byteLength;
  }

  add(interval: Interval): void {
    const offset = this.length * FIELD_COUNT;
    if (offset === this.data.length) this.grow();
    const { data } = this;
    data[offset] = interval.track;
    data[offset + 1] = interval.fromNs;
    data[offset + 2] = interval.toNs;
    data[offset + 3] = interval.scope;
    data[offset + 4] = interval.labelIndex;
    data[offset + 5] = interval.count;
    data[offset + 6] = interval.flags;
    this.length++;
  }

  /** `visit` gets the same object each time, so it must copy what it wants to keep. */
  forEach(visit: (interval: Interval) => void): void {
    const { data } = this;
    const interval = blankInterval();
    for (let offset = 0; offset < this.length * FIELD_COUNT; offset += FIELD_COUNT) {
      interval.track = data[offset]!;
      interval.fromNs = data[offset + 1]!;
      interval.toNs = data[offset + 2]!;
      interval.scope = data[offset + 3]!;
      interval.labelIndex = data[offset + 4]!;
      interval.count = data[offset + 5]!;
      interval.flags = data[offset + 6]!;
      visit(interval);
    }
  }

  /** Empties the list, but keeps its memory. */
  clear(): void {
    this.length = 0;
  }

  shrinkToFit(): void {
    this.data = this.data.slice(0, this.length * FIELD_COUNT);
  }

  private grow(): void {
    const larger = new Float64Array(Math.max(2 * this.data.length, FIELD_COUNT));
    larger.set(this.data);
    this.data = larger;
  }
}

interface Group extends Interval {
  longestNs: number;
}

/**
 * Merges neighbours on a track that are shorter than `resolutionNs` and closer together than that:
 *
 *   before   || | ||  [  long  ] |||        |
 *   after    [  5  ]  [  long  ] [3]        |
 */
export class IntervalMerger {
  /** For each track, the group that the next interval may still join. */
  private readonly openGroups = new Map<number, Group>();

  constructor(
    private readonly resolutionNs: number,
    private readonly emit: (interval: Interval) => void,
  ) {}

  /** The intervals of each track must come in order of time. */
  add(interval: Interval): void {
    const durationNs = interval.toNs - interval.fromNs;
    const isMergeable = durationNs < this.resolutionNs || interval.count > 1;
    if (!isMergeable) return this.addUnmerged(interval);

    const group = this.openGroups.get(interval.track);
    if (!group || !this.canJoin(group, interval)) {
      if (group) this.emit(group);
      this.openGroups.set(interval.track, { ...interval, longestNs: durationNs });
      return;
    }
    group.toNs = Math.max(group.toNs, interval.toNs);
    group.count += interval.count;
    group.flags |= interval.flags;
    if (durationNs > group.longestNs) {
      group.longestNs = durationNs;
      group.scope = interval.scope;
      group.labelIndex = interval.labelIndex;
    }
  }

  /** Emits an interval as it is, however short. */
  addUnmerged(interval: Interval): void {
    const group = this.openGroups.get(interval.track);
    if (group) this.emit(group);
    this.openGroups.delete(interval.track);
    this.emit(interval);
  }

  finish(): void {
    for (const group of this.openGroups.values()) this.emit(group);
  }

  /** Once a group is wide enough to see, it takes only intervals that have the same flags. */
  private canJoin(group: Group, interval: Interval): boolean {
    const isNear = interval.fromNs - group.toNs < this.resolutionNs;
    const isTooShortToSee = group.toNs - group.fromNs < this.resolutionNs;
    return isNear && (group.flags === interval.flags || isTooShortToSee);
  }
}
