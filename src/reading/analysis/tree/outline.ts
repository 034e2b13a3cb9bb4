// Maps between row numbers and entries, without a list of the rows. The outline is a small tree
// that has a node for each unfolded entry, and each node knows how many rows are under it:
//
//   row
//   0        ▾ main           node, size 1,000,002
//   1          ▸ setup
//   2          ▾ loop         node, size 1,000,000
//   3            ▸ step
//   …            …            (999,999 more)
//   1000003  ▸ cleanup
//
// To find row 500, `refAt` goes into `main`, then into `loop`, and takes the child with index 497.
// A trace can be 100,000 scopes deep, so nothing here is recursive.
import type { Address } from '../../../common/model/address';
import type { Entry } from '../../../common/model/entry';
import {
  isOldRunList,
  isScopeList,
  ROOTS,
  type ListId,
  type ScopeId,
} from '../../../common/model/ids';
import type { Unfolded } from '../../../common/model/protocol';
import { childAt, childKeyAt, positionsFromTop } from '../child-ref';
import type { MergedTrace } from '../diff/merged-trace';
import { damageEntry, missingEntry } from '../viewed-trace';
import type { Listings } from './listing';
import { NOT_LISTED, OutlineNode, type RowRef } from './outline-node';

/** After opening or closing a node, or after `relist`, call `measure` before using row numbers. */
export class Outline {
  /** The node whose children are the trace's top-level entries. */
  readonly top: OutlineNode;
  /**
   * The node whose children are the top rows. It is `top` unless the user has focused on a scope.
   */
  root: OutlineNode;

  constructor(
    private readonly trace: MergedTrace,
    private readonly listings: Listings,
  ) {
    this.top = new OutlineNode(undefined, 0, ROOTS, listings.of(ROOTS));
    this.top.isOpen = true;
    this.root = this.top;
    this.measure();
  }

  get rowCount(): number {
    return this.root.size;
  }

  /** Only a scope can be focused on, so the root is never a value. */
  get focusedScope(): ScopeId {
    return this.root.list as ScopeId;
  }

  /** Computes the `size` and `index` of the nodes that are shown, children before their parents. */
  measure(): void {
    const openNodes = [...this.root.walk(({ isOpen }) => isOpen)];
    for (const node of openNodes.reverse()) {
      node.size = node.listing.count;
      for (const child of node.childNodes) {
        child.index = node.indexOf(child.position);
        node.size += child.shownSize;
      }
    }
  }

  /** Decides again which children get a row, after the options, the matches or the file changed. */
  relist({ hasFileChanged = false } = {}): void {
    this.listings.clear();
    for (const node of this.top.walk()) {
      node.listing = this.listings.of(node.list);
      if (hasFileChanged && isScopeList(node.list)) this.updateChildPositions(node);
    }
  }

  refAt(row: number): RowRef | undefined {
    const isInRange = row >= 0 && row < this.rowCount;
    if (!isInRange) return undefined;
    let found: RowSearch = { node: this.root, offset: Math.floor(row), isChild: false };
    while (!found.isChild) found = searchRowsOf(found.node, found.offset);
    return found.node.childRefAt(found.offset);
  }

  /** If the entry has no row at present, returns that of an ancestor or else of a later sibling. */
  rowOf(ref: RowRef): number {
    // The distance from the row of `current` down to the entry's row.
    let rowsBelow = 0;
    for (let current: RowRef | undefined = ref; current; current = current.parent.ref) {
      const { parent, position } = current;
      const index = parent.indexOf(position);
      const isListed = index !== NOT_LISTED;
      if (parent === this.root) {
        const offset = isListed
          ? parent.rowOffsetOf(index) + rowsBelow
          : parent.rowOffsetOf(parent.listing.indexFrom(position));
        // The root has no row of its own, so its first child is row 0.
        return Math.min(offset, this.rowCount) - 1;
      }
      rowsBelow = isListed && parent.isOpen ? rowsBelow + parent.rowOffsetOf(index) : 0;
    }
    return 0;
  }

  /** The entry in the next row. */
  after(ref: RowRef): RowRef | undefined {
    const ownNode = ref.parent.childNodeAt(ref.position);
    if (ownNode && ownNode.shownSize > 0) return ownNode.childRefAt(0);
    for (let current: RowRef | undefined = ref; current; current = current.parent.ref) {
      const { parent, position } = current;
      const nextIndex = parent.listing.indexFrom(position + 1);
      if (nextIndex < parent.listing.count) return parent.childRefAt(nextIndex);
      if (parent === this.root) break;
    }
    return undefined;
  }

  /** In a damaged trace, an entry that contains itself is replaced by a placeholder. */
  entryAt({ parent, position }: RowRef): Entry {
    const entry = childAt(this.trace, parent.list, position) ?? missingEntry();
    if (entry.children === undefined || !isListOfAncestor(entry.children, parent)) return entry;
    this.trace.noteDamage('a scope contains itself');
    return damageEntry(`${entry.name || entry.text} contains itself`);
  }

  /** Unfolds an entry and returns its node. Returns nothing if the entry cannot have children. */
  open(ref: RowRef): OutlineNode | undefined {
    let node = ref.parent.childNodeAt(ref.position);
    if (!node) {
      const list = this.entryAt(ref).children;
      if (list === undefined) return undefined;
      node = ref.parent.addChildNode(ref.position, list, this.listings.of(list));
    }
    node.isOpen = true;
    return node;
  }

  /** Unfolds all of an entry's ancestors. Returns nothing if the trace has no such entry. */
  reveal(address: Address): RowRef | undefined {
    let ref: RowRef | undefined;
    for (const position of positionsFromTop(this.trace, address) ?? []) {
      const parent = ref ? this.open(ref) : this.top;
      if (!parent || position < 0 || position >= this.trace.childCount(parent.list))
        return undefined;
      ref = { parent, position };
    }
    return ref;
  }

  /**
   * The positions are those of the new run, so they stay valid when a comparison starts or ends.
   */
  unfolded(limit: number): Unfolded {
    const unfolded: Unfolded = [];
    for (const { parent, position } of this.top.walk(
      (node) => node.isOpen && !isOldRunList(node.list),
    )) {
      if (unfolded.length >= limit) break;
      if (parent)
        unfolded.push([parent.depth, this.trace.newRunPosition(parent.list, position) ?? 0]);
    }
    return unfolded;
  }

  unfold(unfolded: Unfolded): void {
    const parentAtDepth: (OutlineNode | undefined)[] = [this.top];
    for (const [depth, position] of unfolded) {
      const parent = parentAtDepth[depth];
      parentAtDepth[depth + 1] =
        parent && this.open({ parent, position: this.trace.mergedPosition(parent.list, position) });
    }
  }

  /** When a running program discards a scope, the scope's later siblings move up. */
  private updateChildPositions(node: OutlineNode): void {
    const { trace } = this;
    const isInPlace = ({ list, position }: OutlineNode): boolean =>
      !isScopeList(list) || childKeyAt(trace, node.list, position)?.scope === list;
    if (node.childNodes.every(isInPlace)) return;
    // Only a scope can be found again by its id, so unfolded values are dropped too.
    node.childNodes = node.childNodes.filter(
      ({ list }) => isScopeList(list) && trace.scopeInfo(list),
    );
    for (const child of node.childNodes) child.position = trace.positionOf(child.list as ScopeId);
  }
}

/**
 * The row is `offset` rows into those under `node`. With `isChild`, `offset` is a child's index.
 */
interface RowSearch {
  node: OutlineNode;
  offset: number;
  isChild: boolean;
}

/**
 * Goes one level down: the row is either a child of `node`, or is under one of its open children.
 */
function searchRowsOf(node: OutlineNode, rowOffset: number): RowSearch {
  // Subtracting the rows under each earlier child turns the offset into an index.
  let offset = rowOffset;
  for (const child of node.childNodes) {
    if (child.index === NOT_LISTED) continue;
    if (offset <= child.index) break;
    if (offset <= child.index + child.shownSize) {
      return { node: child, offset: offset - child.index - 1, isChild: false };
    }
    offset -= child.shownSize;
  }
  return { node, offset, isChild: true };
}

/** Whether `list` is the list of `parent` or of a node above it. */
function isListOfAncestor(list: ListId, parent: OutlineNode): boolean {
  // Scopes' ids grow with depth, so nearly all scopes need no walk up the tree.
  if (isScopeList(parent.list) && list > parent.list) return false;
  for (let node: OutlineNode | undefined = parent; node; node = node.parent) {
    if (node.list === list) return true;
    // No value is above a scope.
    if (!isScopeList(list) && isScopeList(node.list)) break;
  }
  return false;
}
