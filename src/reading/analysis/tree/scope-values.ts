// Picks the values that the details pane lists for a scope, however many children that has.
import type { Entry, PlacedEntry } from '../../../common/model/entry';
import type { ListId } from '../../../common/model/ids';
import { formatLocation } from '../../../common/model/location';
import type { Trace } from '../../../common/model/trace';

/** This many children are read from each end of the scope. */
const CHILDREN_PER_END = 100;
const MAX_RESULTS = 10;

export interface ScopeValue {
  entry: Entry;
  /** Says that it stands for earlier values of the same site too. */
  remark?: string;
}

export interface ScopeValues {
  values: ScopeValue[];
  /** How many children in the middle of the scope were not read. */
  unreadCount: number;
}

/**
 * The first children have the arguments, and the last have what the call changed and how it ended.
 * A site that records again and again, as a write in a loop does, is listed only once.
 */
export function valuesOfScope(trace: Trace, scope: ListId): ScopeValues {
  const childCount = trace.childCount(scope);
  const tailStart = Math.max(CHILDREN_PER_END, childCount - CHILDREN_PER_END);
  const unreadCount = tailStart - CHILDREN_PER_END;
  const page = (offset: number): PlacedEntry[] =>
    trace
      .children(scope, offset, CHILDREN_PER_END)
      .map((entry, i) => ({ position: offset + i, entry }));
  const unreadResults = trace
    .results(scope, MAX_RESULTS)
    .filter(({ position }) => position >= CHILDREN_PER_END && position < tailStart);
  const tail = tailStart < childCount ? page(tailStart) : [];
  const placed = [...page(0), ...unreadResults, ...tail];

  // A `Map` keeps the order of insertion, so deleting first moves a site to its latest place.
  const latest = new Map<string | number, PlacedEntry & { count: number }>();
  for (const { entry, position } of placed) {
    if (entry.role === 'scope') continue;
    const key = repeatingSiteOf(entry) ?? position;
    const count = (latest.get(key)?.count ?? 0) + 1 + (entry.write?.skipped ?? 0);
    latest.delete(key);
    latest.set(key, { entry, position, count });
  }
  const values = [...latest.values()].map(({ entry, position, count }) => {
    const noun = entry.role === 'write' ? 'write' : 'value';
    const mayHaveLater = unreadCount > 0 && position < tailStart;
    if (mayHaveLater && (count > 1 || entry.role === 'write')) {
      return { entry, remark: `later ${noun}s may follow` };
    }
    if (count === 1) return { entry };
    const remark = unreadCount > 0 ? `last ${noun}` : `last of ${count} ${noun}s`;
    return { entry, remark };
  });
  return { values, unreadCount };
}

/** A loop's variable has the kind `parameter`. In a comparison, each difference keeps its line. */
function repeatingSiteOf({ role, kind, location, change }: Entry): string | undefined {
  const mayRepeat = role === 'write' || (role === 'value' && kind === 'parameter');
  return mayRepeat && location && !change ? `${role} ${formatLocation(location)}` : undefined;
}
