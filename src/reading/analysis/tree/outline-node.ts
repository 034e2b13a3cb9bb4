import type { Address } from '../../../common/model/address';
import { firstWhere } from '../../../common/model/binary-search';
import { isScopeList, type ListId } from '../../../common/model/ids';
import type { Listing } from './listing';

/** The `index` of a node that has no row, because its parent's listing leaves it out. */
export const NOT_LISTED = -1;

/**
 * An entry that is unfolded, or once was. Only such entries take memory, however large the trace.
 * A child's "position" counts all its siblings, and its "index" only the siblings that get a row.
 */
export class OutlineNode {
  readonly depth: number;
  isOpen = false;
  /**
   * The number of rows under this node while it is open. `Outline.measure` keeps both `size` and
   * `index` up to date.
   */
  size = 0;
  /** This node's index in its parent's listing. */
  index = NOT_LISTED;
  /** The children that are nodes themselves, in order of position. */
  childNodes: OutlineNode[] = [];

  constructor(
    readonly parent: OutlineNode | undefined,
    public position: number,
    /** The list of the entry's children. */
    readonly list: ListId,
    public listing: Listing,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** The number of rows that are under this node at present. */
  get shownSize(): number {
    return this.isOpen && this.index !== NOT_LISTED ? this.size : 0;
  }

  /** Points at this node's own row. The top node has none. */
  get ref(): RowRef | undefined {
    return this.parent && { parent: this.parent, position: this.position };
  }

  childNodeAt(position: number): OutlineNode | undefined {
    const child = this.childNodes[this.countNodesBefore(position)];
    return child?.position === position ? child : undefined;
  }

  addChildNode(position: number, list: ListId, listing: Listing): OutlineNode {
    const child = new OutlineNode(this, position, list, listing);
    // An array literal reserves no spare room, which matters in a chain of 100,000 nodes.
    if (this.childNodes.length === 0) this.childNodes = [child];
    else this.childNodes.splice(this.countNodesBefore(position), 0, child);
    return child;
  }

  /** The index of the child at `position`, or `NOT_LISTED`. */
  indexOf(position: number): number {
    const index = this.listing.indexFrom(position);
    const isListed = index < this.listing.count && this.listing.positionAt(index) === position;
    return isListed ? index : NOT_LISTED;
  }

  /** Points at the child that has `index`. */
  childRefAt(index: number): RowRef {
    return { parent: this, position: this.listing.positionAt(index) };
  }

  /**
   * The distance in rows from this node down to the child with `index`. For the first child it is
   * 1.
   */
  rowOffsetOf(index: number): number {
    let offset = 1 + index;
    for (const child of this.childNodes) {
      if (child.index >= index) break;
      offset += child.shownSize;
    }
    return offset;
  }

  /**
   * Yields this node and its descendants in tree order. A node that fails `enters` is skipped
   * whole.
   */
  *walk(enters: (node: OutlineNode) => boolean = () => true): Generator<OutlineNode> {
    const stack: OutlineNode[] = [this];
    while (stack.length > 0) {
      const node = stack.pop()!;
      yield node;
      for (let i = node.childNodes.length - 1; i >= 0; i--) {
        const child = node.childNodes[i]!;
        if (enters(child)) stack.push(child);
      }
    }
  }

  private countNodesBefore(position: number): number {
    return firstWhere(this.childNodes.length, (i) => this.childNodes[i]!.position >= position);
  }
}

/** Points at a child of `parent`. Unlike a row number, it stays valid as rows come and go. */
export interface RowRef {
  parent: OutlineNode;
  position: number;
}

export function addressOf(ref: RowRef): Address {
  const positions = [ref.position];
  let node = ref.parent;
  while (!isScopeList(node.list)) {
    positions.unshift(node.position);
    node = node.parent!;
  }
  return { scope: node.list, positions };
}
