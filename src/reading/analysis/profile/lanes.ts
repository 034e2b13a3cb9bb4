export const MAX_DEPTH = 256;
export const MAX_LANES = 128;

/** A scope that is open in a lane. Never changed, so that a copy of `tops` is a snapshot. */
interface Open {
  scope: number;
  toNs: number;
  depth: number;
  below: Open | undefined;
}

/**
 * Gives each scope a lane and a depth, as they come in order of start. One goes under its parent if
 * it fits there; one that overlaps a sibling, or outlasts its parent, starts in the first free lane.
 */
export class Lanes {
  private lastUsed = 0;

  constructor(private readonly tops: (Open | undefined)[] = [undefined]) {}

  copy(): Lanes {
    return new Lanes([...this.tops]);
  }

  /** Returns `lane * MAX_DEPTH + depth`, or -1 if it is too deep or all lanes are taken. */
  place(scope: number, parent: number, fromNs: number, toNs: number): number {
    const { tops } = this;
    let free = tops.length;
    for (let tried = 0, lane = this.lastUsed; tried < tops.length; tried++) {
      let top = tops[lane];
      while (top && top.toNs <= fromNs) top = top.below;
      tops[lane] = top;
      if (!top) free = Math.min(free, lane);
      else if (toNs <= top.toNs && top.depth === MAX_DEPTH - 1 && parent >= top.scope) return -1;
      else if (toNs <= top.toNs && top.scope === parent) return this.push(lane, scope, toNs);
      lane = lane + 1 === tops.length ? 0 : lane + 1;
    }
    return free < MAX_LANES ? this.push(free, scope, toNs) : -1;
  }

  private push(lane: number, scope: number, toNs: number): number {
    const below = this.tops[lane];
    const depth = below ? below.depth + 1 : 0;
    this.tops[lane] = { scope, toNs, depth, below };
    this.lastUsed = lane;
    return lane * MAX_DEPTH + depth;
  }
}
