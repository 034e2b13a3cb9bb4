import { ROOTS, type ListId, type Trace } from '../model/trace';

/** The children of one entry that get a row. */
export interface Listing {
  count: number;
  /** The position among all the children of the one at `index`. */
  positionAt(index: number): number;
}

/** A sole result with no parts is all in its scope's header, and gets no row. */
export function listingOf(trace: Trace, list: ListId): Listing {
  const count = trace.childCount(list);
  const [sole, second] = list === ROOTS ? [] : trace.results(list, 2);
  if (!sole || second || sole.entry.children !== undefined) return { count, positionAt: (i) => i };
  return { count: count - 1, positionAt: (i) => (i < sole.position ? i : i + 1) };
}
