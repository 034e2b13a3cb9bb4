// Lays scopes out for a flame graph. The scopes in one lane nest like a call stack, so concurrent
// scopes need lanes of their own:
//
//   lane 0   [ main                  ]
//              [ fetch a    ]
//   lane 1       [ fetch b      ]        overlaps its sibling
//                  [ parse ]
//
// The explorer and every export with a time axis use this one layout.
import type { ScopeId } from '../../../common/model/ids';

/** The explorer's limits. */
export const MAX_DEPTH = 256;
export const MAX_LANES = 128;

/** With more than `MAX_LANES` lanes, the search for a free one tries only this many of the rest. */
const ROTATING_PROBES = 32;

/** Where a scope is drawn. It is never changed, so a copy of each lane's top is a full snapshot. */
export interface Placement {
  readonly scope: ScopeId;
  readonly toNs: number;
  readonly lane: number;
  readonly depth: number;
  /** The scope that this one is nested in, in the same lane. */
  readonly outer: Placement | undefined;
}

export interface LaneLimits {
  maxDepth: number;
  maxLanes: number;
}

export const EXPLORER_LIMITS: LaneLimits = { maxDepth: MAX_DEPTH, maxLanes: MAX_LANES };
export const NO_LIMITS: LaneLimits = { maxDepth: Infinity, maxLanes: Infinity };

/** The innermost open scope of each lane. */
export type LaneSnapshot = readonly (Placement | undefined)[];

export class LaneLayout {
  private readonly tops: (Placement | undefined)[];
  /**
   * The lanes of open scopes. Lane 0 is left out, so a program with no concurrency never uses this.
   */
  private readonly laneOf = new Map<ScopeId, number>();
  private nextProbe = 0;

  /** With a `snapshot`, the layout carries on from where that was taken. */
  constructor(
    private readonly limits: LaneLimits,
    snapshot: LaneSnapshot = [undefined],
  ) {
    this.tops = [...snapshot];
    for (const top of snapshot.slice(1)) {
      for (let open = top; open; open = open.outer) this.laneOf.set(open.scope, open.lane);
    }
  }

  snapshot(): LaneSnapshot {
    return [...this.tops];
  }

  /**
   * Scopes must come in order of their start. A scope goes under its parent if it fits there. If it
   * overlaps a sibling or outlasts its parent, it starts in the first free lane. Returns nothing
   * for a scope that is beyond the limits.
   */
  place(scope: ScopeId, parent: ScopeId, fromNs: number, toNs: number): Placement | undefined {
    const parentLane = this.laneOf.size === 0 ? 0 : (this.laneOf.get(parent) ?? 0);
    const top = this.openScopeIn(parentLane, parent, fromNs, toNs);
    if (top?.scope === parent && toNs <= top.toNs) {
      return this.isFull(top) ? undefined : this.push(parentLane, scope, toNs);
    }
    if (this.isUnderFullLane(parent, fromNs, toNs)) return undefined;
    const lane = this.freeLane(parent, fromNs, toNs);
    return lane < this.limits.maxLanes ? this.push(lane, scope, toNs) : undefined;
  }

  /**
   * Drops the lane's scopes that end before the new scope begins, and returns the innermost left.
   */
  private openScopeIn(
    lane: number,
    parent: ScopeId,
    fromNs: number,
    toNs: number,
  ): Placement | undefined {
    let top = this.tops[lane];
    // A parent still holds a child that takes no time and begins just as the parent ends.
    while (top && top.toNs <= fromNs && !(top.scope === parent && top.toNs === toNs)) {
      if (lane > 0) this.laneOf.delete(top.scope);
      top = top.outer;
    }
    this.tops[lane] = top;
    return top;
  }

  private isFull(top: Placement): boolean {
    return top.depth + 1 >= this.limits.maxDepth;
  }

  /** The children of a scope that was too deep to place must not turn up in a lane of their own. */
  private isUnderFullLane(parent: ScopeId, fromNs: number, toNs: number): boolean {
    if (this.limits.maxDepth === Infinity) return false;
    return this.tops.some(
      (top) =>
        top && this.isFull(top) && fromNs < top.toNs && toNs <= top.toNs && parent >= top.scope,
    );
  }

  /** Returns a new lane if none is free. The search is bounded, since there can be very many. */
  private freeLane(parent: ScopeId, fromNs: number, toNs: number): number {
    const laneCount = this.tops.length;
    const probes = Math.min(laneCount, MAX_LANES + ROTATING_PROBES);
    for (let probe = 0; probe < probes; probe++) {
      const lane =
        probe < MAX_LANES ? probe : MAX_LANES + (this.nextProbe++ % (laneCount - MAX_LANES));
      if (!this.openScopeIn(lane, parent, fromNs, toNs)) return lane;
    }
    return laneCount;
  }

  private push(lane: number, scope: ScopeId, toNs: number): Placement {
    const outer = this.tops[lane];
    const placement = { scope, toNs, lane, depth: outer ? outer.depth + 1 : 0, outer };
    this.tops[lane] = placement;
    if (lane > 0) this.laneOf.set(scope, lane);
    return placement;
  }
}
