import type { Address } from '../../../common/model/address';
import type { Entry } from '../../../common/model/entry';
import { isOldRunList, isScopeList, ROOTS, type ScopeId } from '../../../common/model/ids';
import type { Unfolded } from '../../../common/model/protocol';
import type { MergedTrace } from '../diff/merged-trace';
import { seatOf } from '../search/next-match';
import { damageEntry } from '../viewed-trace';
import { Branch } from './outline-node';
import type { Listings } from './listing';

/** A child of `branch`. It outlasts changes to what is listed or unfolded, as a row's index does not. */
export interface Spot {
  branch: Branch;
  position: number;
}

const isOpen = (branch: Branch): boolean => branch.isOpen;

/**
 * The rows of a trace with some of its entries unfolded. Nothing here recurses on depth. After
 * opening or closing anything, call `measure` before asking for rows.
 */
export class Outline {
  readonly top: Branch;
  /** The branch whose children are the top rows. */
  root: Branch;

  constructor(
    private readonly trace: MergedTrace,
    private readonly listings: Listings,
  ) {
    this.root = this.top = new Branch(undefined, 0, ROOTS, listings.of(ROOTS));
    this.top.isOpen = true;
    this.measure();
  }

  get size(): number {
    return this.root.size;
  }

  measure(): void {
    for (const branch of [...this.root.descendants(isOpen)].reverse()) {
      branch.size = branch.listing.count;
      for (const child of branch.branches) {
        child.index = branch.indexOf(child.position);
        branch.size += child.shownSize;
      }
    }
  }

  /** Takes in a change of the file, the options or the matches. */
  relist(hasFileChanged: boolean): void {
    this.listings.clear();
    for (const branch of this.top.descendants(() => true)) {
      branch.listing = this.listings.of(branch.list);
      if (hasFileChanged && branch.list >= 0) this.followMoves(branch);
    }
  }

  spotAt(row: number): Spot | undefined {
    if (!(row >= 0 && row < this.size)) return undefined;
    let [branch, rest] = [this.root, Math.floor(row)];
    descend: for (;;) {
      for (const child of branch.branches) {
        if (child.index < 0) continue;
        if (rest <= child.index) break;
        if (rest <= child.index + child.shownSize) {
          rest -= child.index + 1;
          branch = child;
          continue descend;
        }
        rest -= child.shownSize;
      }
      return { branch, position: branch.listing.positionAt(rest) };
    }
  }

  /** The row of `spot` or, if it has none now, the nearest one: its scope's, or a later sibling's. */
  rowOf(spot: Spot): number {
    let row = 0;
    for (let at: Spot | undefined = spot; at; at = spotOf(at.branch)) {
      const { branch, position } = at;
      const index = branch.indexOf(position);
      if (branch === this.root) {
        const shown = index < 0 ? branch.listing.indexFrom(position) : index;
        return Math.min((index < 0 ? 0 : row) + branch.offsetOf(shown) - 1, this.size - 1);
      }
      row = index >= 0 && branch.isOpen ? row + branch.offsetOf(index) : 0;
    }
    return 0;
  }

  after(spot: Spot): Spot | undefined {
    const child = spot.branch.childAt(spot.position);
    if (child?.shownSize) return { branch: child, position: child.listing.positionAt(0) };
    for (let at: Spot | undefined = spot; at; at = spotOf(at.branch)) {
      const { listing } = at.branch;
      const index = listing.indexFrom(at.position + 1);
      if (index < listing.count) return { branch: at.branch, position: listing.positionAt(index) };
      if (at.branch === this.root) break;
    }
    return undefined;
  }

  entryAt({ branch, position }: Spot): Entry {
    const [entry = damageEntry('This entry is missing.')] = this.trace.children(
      branch.list,
      position,
      1,
    );
    const list = entry.children;
    // Scopes' ids grow with depth, so most need no look at their ancestors.
    if (list === undefined || (branch.list >= 0 && list > branch.list)) return entry;
    for (let above: Branch | undefined = branch; above; above = above.parent) {
      if (above.list === list) {
        this.trace.noteDamage('a scope contains itself');
        return damageEntry(`${entry.name || entry.text} contains itself`);
      }
      if (list < 0 && above.list >= 0) break;
    }
    return entry;
  }

  /** Returns the branch, if the entry has children. */
  open(spot: Spot): Branch | undefined {
    const { branch, position } = spot;
    let child = branch.childAt(position);
    if (!child) {
      const list = this.entryAt(spot).children;
      if (list === undefined) return undefined;
      child = branch.addChild(position, list, this.listings.of(list));
    }
    child.isOpen = true;
    return child;
  }

  /** Opens the way to an entry. */
  reveal({ scope, positions }: Address): Spot | undefined {
    const way = positions.toReversed();
    for (let at = scope; at !== ROOTS;) {
      const seat = seatOf(this.trace, at);
      if (!seat) return undefined;
      way.push(seat.position);
      at = seat.list;
    }
    let spot: Spot | undefined;
    for (const position of way.reverse()) {
      const branch = spot ? this.open(spot) : this.top;
      if (!branch || position < 0 || position >= this.trace.childCount(branch.list))
        return undefined;
      spot = { branch, position };
    }
    return spot;
  }

  /** By positions in the trace itself, whatever it is compared with. */
  unfolded(limit: number): Unfolded {
    const unfolded: Unfolded = [];
    const isOwn = (branch: Branch): boolean => branch.isOpen && !isOldRunList(branch.list);
    for (const { parent, position } of this.top.descendants(isOwn)) {
      if (unfolded.length >= limit) break;
      if (parent) unfolded.push([parent.depth, this.trace.ownPosition(parent.list, position) ?? 0]);
    }
    return unfolded;
  }

  unfold(unfolded: Unfolded): void {
    const way: (Branch | undefined)[] = [this.top];
    for (const [depth, position] of unfolded) {
      const branch = way[depth];
      way[depth + 1] =
        branch && this.open({ branch, position: this.trace.mergedPosition(branch.list, position) });
    }
  }

  /** A scope that was discarded moves its later siblings up. */
  private followMoves(branch: Branch): void {
    const isInPlace = ({ list, position }: Branch): boolean =>
      list < 0 || this.trace.childKeys(branch.list, position, 1)[0]?.scope === list;
    if (branch.branches.every(isInPlace)) return;
    branch.branches = branch.branches.filter(
      ({ list }) => isScopeList(list) && this.trace.scopeFacts(list),
    );
    for (const child of branch.branches)
      child.position = this.trace.positionOf(child.list as ScopeId);
  }
}

/** The row of `branch` itself. */
export function spotOf({ parent, position }: Branch): Spot | undefined {
  return parent && { branch: parent, position };
}

export function addressOf(spot: Spot): Address {
  const positions = [spot.position];
  let { branch } = spot;
  while (!isScopeList(branch.list)) {
    positions.unshift(branch.position);
    branch = branch.parent!;
  }
  return { scope: branch.list, positions };
}
