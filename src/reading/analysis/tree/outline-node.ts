import { firstWhere } from '../../../common/model/binary-search';
import type { ListId } from '../../../common/model/ids';
import type { Listing } from './listing';

/** An entry that is unfolded, or was. Only these take memory, however large the trace. */
export class Branch {
  readonly depth: number;
  isOpen = false;
  /** The rows below it while it is open. */
  size = 0;
  /** Its index in its parent's listing, or -1 if it has no row there. */
  index = -1;
  /** In order of position. */
  branches: Branch[] = [];

  constructor(
    readonly parent: Branch | undefined,
    /** Among all its parent's children. */
    public position: number,
    readonly list: ListId,
    public listing: Listing,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** The rows that it adds to its parent's, besides its own. */
  get shownSize(): number {
    return this.isOpen && this.index >= 0 ? this.size : 0;
  }

  childAt(position: number): Branch | undefined {
    const child = this.branches[this.slotFor(position)];
    return child?.position === position ? child : undefined;
  }

  addChild(position: number, list: ListId, listing: Listing): Branch {
    const child = new Branch(this, position, list, listing);
    if (this.branches.length === 0) this.branches = [child];
    else this.branches.splice(this.slotFor(position), 0, child);
    return child;
  }

  /** The index of the child at `position`, or -1 if it has no row. */
  indexOf(position: number): number {
    const index = this.listing.indexFrom(position);
    return index < this.listing.count && this.listing.positionAt(index) === position ? index : -1;
  }

  /** How many rows below this one's the child at `index` is. */
  offsetOf(index: number): number {
    let offset = 1 + index;
    for (const child of this.branches) {
      if (child.index >= index) break;
      offset += child.shownSize;
    }
    return offset;
  }

  /** It and the branches under it that `enters`, each before its own. */
  *descendants(enters: (branch: Branch) => boolean): Generator<Branch> {
    const pending: Branch[] = [this];
    for (let branch; (branch = pending.pop());) {
      yield branch;
      for (let i = branch.branches.length - 1; i >= 0; i--) {
        if (enters(branch.branches[i]!)) pending.push(branch.branches[i]!);
      }
    }
  }

  private slotFor(position: number): number {
    return firstWhere(this.branches.length, (i) => this.branches[i]!.position >= position);
  }
}
