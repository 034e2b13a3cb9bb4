import { ROOTS, type Entry, type ListId, type Trace } from '../model/trace';
import { listingOf, type Listing } from './listing';

/** An entry that is unfolded, or was. Only these take memory, however large the trace. */
export interface Branch {
  parent: Branch | undefined;
  /** Its index in its parent's listing. */
  index: number;
  /** Missing for the branch that holds the roots. */
  entry: Entry | undefined;
  list: ListId;
  listing: Listing;
  depth: number;
  isOpen: boolean;
  /** The rows below it while it is open. */
  size: number;
  /** In order of `index`. */
  branches: Branch[];
}

/** A row: the child at `index` of `branch`. */
export interface Spot {
  branch: Branch;
  index: number;
}

/** The rows of a trace with some of its entries unfolded. Nothing here recurses on depth. */
export class Outline {
  private readonly top: Branch;

  constructor(private readonly trace: Trace) {
    this.top = this.newBranch(undefined, 0, undefined, ROOTS);
    this.top.isOpen = true;
  }

  get size(): number {
    return this.top.size;
  }

  spotAt(row: number): Spot | undefined {
    if (!(row >= 0 && row < this.size)) return undefined;
    let [branch, rest] = [this.top, row];
    descend: for (;;) {
      for (const child of branch.branches) {
        if (rest <= child.index) break;
        const below = child.isOpen ? child.size : 0;
        if (rest <= child.index + below) {
          rest -= child.index + 1;
          branch = child;
          continue descend;
        }
        rest -= below;
      }
      return { branch, index: rest };
    }
  }

  rowOf(spot: Spot): number {
    let row = -1;
    for (let at: Spot | undefined = spot; at; at = spotOf(at.branch)) {
      row += 1 + at.index;
      for (const earlier of at.branch.branches) {
        if (earlier.index >= at.index) break;
        if (earlier.isOpen) row += earlier.size;
      }
    }
    return row;
  }

  /** The rows from `row` on. */
  *spotsFrom(row: number): Generator<Spot> {
    for (let spot = this.spotAt(row); spot; spot = after(spot)) yield spot;
  }

  entryAt({ branch, index }: Spot): Entry | undefined {
    return this.trace.children(branch.list, branch.listing.positionAt(index), 1)[0];
  }

  setOpen(spot: Spot, isOpen: boolean): void {
    const child = branchAt(spot) ?? (isOpen ? this.addBranch(spot) : undefined);
    if (!child || child.isOpen === isOpen) return;
    child.isOpen = isOpen;
    for (let above = child.parent; above; above = above.isOpen ? above.parent : undefined) {
      above.size += isOpen ? child.size : -child.size;
    }
  }

  /** Unfolds a level at a time, from the top, while the outline stays within `maxRows`. */
  fill(maxRows: number): void {
    const pending = [this.top];
    for (const branch of pending) {
      for (let index = 0; index < branch.listing.count && this.size < maxRows; index++) {
        const child = this.addBranch({ branch, index });
        if (child?.entry?.role !== 'scope' || this.size + child.size > maxRows) continue;
        this.setOpen({ branch, index }, true);
        pending.push(child);
      }
    }
  }

  private addBranch(spot: Spot): Branch | undefined {
    const entry = this.entryAt(spot);
    if (entry?.children === undefined) return undefined;
    const { branches } = spot.branch;
    const child = this.newBranch(spot.branch, spot.index, entry, entry.children);
    branches.splice(branches.findLastIndex(({ index }) => index < spot.index) + 1, 0, child);
    return child;
  }

  private newBranch(
    parent: Branch | undefined,
    index: number,
    entry: Entry | undefined,
    list: ListId,
  ): Branch {
    const listing = listingOf(this.trace, list);
    const depth = parent ? parent.depth + 1 : 0;
    return {
      parent,
      index,
      entry,
      list,
      listing,
      depth,
      isOpen: false,
      size: listing.count,
      branches: [],
    };
  }
}

export function branchAt({ branch, index }: Spot): Branch | undefined {
  return branch.branches.find((child) => child.index === index);
}

/** The row of `branch` itself. */
export function spotOf({ parent, index }: Branch): Spot | undefined {
  return parent && { branch: parent, index };
}

function after(spot: Spot): Spot | undefined {
  const child = branchAt(spot);
  if (child?.isOpen && child.listing.count > 0) return { branch: child, index: 0 };
  for (let at: Spot | undefined = spot; at; at = spotOf(at.branch)) {
    if (at.index + 1 < at.branch.listing.count) return { branch: at.branch, index: at.index + 1 };
  }
  return undefined;
}
