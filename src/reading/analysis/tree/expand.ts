// Unfolding many scopes at once.
import { NOT_A_SCOPE, type ScopeId } from '../../../common/model/ids';
import type { Trace } from '../../../common/model/trace';
import { childKeyAt } from '../child-ref';
import type { Listings } from './listing';
import type { Outline } from './outline';
import type { OutlineNode, RowRef } from './outline-node';

const MAX_ENTRIES_VISITED = 20_000;

export interface ExpandLimits {
  /** The number of levels to open under the outline's root. */
  depth?: number;
  /** A scope stays folded if opening it would take the tree beyond this many rows. */
  maxRows?: number;
  /** Only the scopes that pass this test are opened. */
  only?: (scope: ScopeId) => boolean;
}

/** Opens scopes breadth first. If there are too many, it stops and returns a note for the user. */
export function expandScopes(
  trace: Trace,
  outline: Outline,
  listings: Listings,
  { depth = Infinity, maxRows = Infinity, only }: ExpandLimits,
): string | undefined {
  let rowCount = outline.root.listing.count;
  let visitedCount = 0;
  const queue = [outline.root];
  for (const node of queue) {
    if (node.depth - outline.root.depth >= depth) break;
    for (let index = 0; index < node.listing.count && rowCount < maxRows; index++) {
      visitedCount++;
      if (visitedCount > MAX_ENTRIES_VISITED)
        return `Only the first ${MAX_ENTRIES_VISITED} entries were expanded.`;
      const ref = node.childRefAt(index);
      const scope = childKeyAt(trace, node.list, ref.position)?.scope ?? NOT_A_SCOPE;
      if (scope === NOT_A_SCOPE || (only && !only(scope))) continue;
      const addedRows = listings.of(scope).count;
      if (addedRows === 0 || rowCount + addedRows > maxRows) continue;
      const child = outline.open(ref);
      if (!child) continue;
      rowCount += addedRows;
      queue.push(child);
    }
  }
  return undefined;
}

/** Returns the entry of the last row, after opening the unfinished scopes on the way to it. */
export function expandTail(outline: Outline): RowRef | undefined {
  let last: RowRef | undefined;
  let node: OutlineNode | undefined = outline.root;
  while (node && node.listing.count > 0) {
    last = node.childRefAt(node.listing.count - 1);
    const isRunning: boolean = outline.entryAt(last).outcome === 'unfinished';
    const isOpen: boolean = node.childNodeAt(last.position)?.isOpen ?? false;
    node = isRunning || isOpen ? outline.open(last) : undefined;
  }
  return last;
}
