// Searches for the commands: each runs to its end at once, and gives its matches as lines.
import type { ChildKey } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import { isScopeList, NOT_A_SCOPE, ROOTS, type ScopeId } from '../../../common/model/ids';
import { InputError } from '../../../common/model/input-error';
import type { SearchQuery } from '../../../common/model/protocol';
import type { Trace } from '../../../common/model/trace';
import { keyIn, keyOfEntry } from '../child-ref';
import { batchesOf, type OnProgress } from '../entries';
import {
  childrenOf,
  lineIn,
  linesOf,
  type ChildFilter,
  type Line,
  type LineOptions,
} from '../lines';
import type { TimeLimit } from '../time-limit';
import type { ViewedTrace } from '../viewed-trace';
import type { MatchSet } from './match-set';
import type { Pattern } from './pattern';
import { Search } from './search';

const KEYS_PER_READ = 1024;

export function searchAll(
  trace: ViewedTrace,
  query: SearchQuery,
  timeLimit: TimeLimit,
  onProgress?: OnProgress,
): MatchSet {
  const search = new Search(trace, query, timeLimit);
  for (const batch of batchesOf(trace, onProgress, search.prefilter)) searchBatch(search, batch);
  return search.matches;
}

/**
 * Yields each match as soon as it is found, in the order that the entries began. A match comes as a
 * function that reads its line, so that skipping or counting it costs nothing.
 */
export function* eachMatch(
  trace: ViewedTrace,
  query: SearchQuery,
  timeLimit: TimeLimit,
  onProgress?: OnProgress,
): Generator<() => Line> {
  const search = new Search(trace, query, timeLimit);
  const { matches } = search;
  for (const batch of batchesOf(trace, onProgress, search.prefilter)) {
    const countBefore = matches.count;
    searchBatch(search, batch);
    let remaining = matches.count - countBefore;
    for (let i = 0; remaining > 0 && i < batch.count; i++) {
      if (!matches.has(keyIn(batch, i))) continue;
      remaining--;
      yield () => lineOfMatch(trace, batch, i);
    }
  }
}

/** A command has no other requests to answer, so it ignores the search's pauses. */
function searchBatch(search: Search, batch: EntryBatch): void {
  Array.from(search.collect(batch));
}

function lineOfMatch(trace: Trace, batch: EntryBatch, i: number): Line {
  const line = lineIn(trace, batch.parent(i), batch.position(i));
  if (!line) throw new InputError('A match cannot be read. The trace is damaged, or was replaced.');
  return line;
}

/**
 * The matches under their highlighted ancestors. With `withSubtrees`, everything under a match is
 * shown too.
 */
export function* matchTree(
  trace: Trace,
  matches: MatchSet,
  options: LineOptions & { withSubtrees?: boolean },
): Generator<Line> {
  /** The lines under which everything is shown. */
  const shownInFull = new WeakSet<Line>();
  const leadsToMatch = (key: ChildKey): boolean => matches.hasAtOrUnder(key);
  const filterFor = (parent: Line | undefined): ChildFilter => {
    if (!parent) return leadsToMatch;
    if (shownInFull.has(parent)) return true;
    return matches.ancestors.has(keyOfEntry(parent.entry).scope) ? leadsToMatch : false;
  };
  // Quiet ancestors are left out, so a line is indented by the number of ancestors that are shown.
  const depthsOfShownAncestors: number[] = [];

  for (const line of linesOf(trace, { ...options, filterChildren: filterFor })) {
    const { scope } = keyOfEntry(line.entry);
    const isPartOfValue = !isScopeList(line.list);
    const isMatch = !isPartOfValue && showsMatch(matches, line);
    const isInsideMatch =
      isPartOfValue || (line.parent !== undefined && shownInFull.has(line.parent));
    if (isInsideMatch || (isMatch && options.withSubtrees)) shownInFull.add(line);

    while ((depthsOfShownAncestors.at(-1) ?? -1) >= line.depth) depthsOfShownAncestors.pop();
    const isShown = isInsideMatch || isMatch || matches.highlighted.has(scope) || line.isCut;
    if (!isShown) continue;
    const depth = depthsOfShownAncestors.length;
    depthsOfShownAncestors.push(line.depth);

    const hidesChildren = line.hasChildren && scope !== NOT_A_SCOPE && filterFor(line) === false;
    yield {
      ...line,
      depth,
      isMatch,
      matchesUnder:
        line.isCut && !isInsideMatch ? countMatchesUnder(trace, matches, scope) : undefined,
      isCut: line.isCut || hidesChildren,
    };
  }
}

/** A scope's line also stands for the result that it shows. */
function showsMatch(matches: MatchSet, { entry, result }: Line): boolean {
  if (matches.has(keyOfEntry(entry))) return true;
  return result?.id !== undefined && matches.has(keyOfEntry(result));
}

function countMatchesUnder(trace: Trace, matches: MatchSet, scope: ScopeId): number {
  let count = 0;
  const stack = matches.ancestors.has(scope) ? [scope] : [];
  while (stack.length > 0) {
    const list = stack.pop()!;
    for (const key of childKeysOf(trace, list)) {
      if (matches.has(key)) count++;
      // A child's id is greater than its parent's. Checking that keeps a damaged trace from
      // looping.
      if (key.scope > list && matches.ancestors.has(key.scope)) stack.push(key.scope);
    }
  }
  return count;
}

function* childKeysOf(trace: Trace, list: ScopeId): Generator<ChildKey> {
  const count = trace.childCount(list);
  for (let first = 0; first < count; first += KEYS_PER_READ) {
    yield* trace.childKeys(list, first, KEYS_PER_READ);
  }
}

/** The innermost scopes that hold a match of every one of the searches. */
export function* innermostScopesWithAll(trace: Trace, searches: MatchSet[]): Generator<Line> {
  const holdsAll = (key: ChildKey): boolean =>
    key.scope !== NOT_A_SCOPE && searches.every((matches) => matches.hasAtOrUnder(key));
  // In the tree of the scopes that hold all, a line is a leaf if the next line is no deeper.
  let previous: Line | undefined;
  for (const line of linesOf(trace, { filterChildren: () => holdsAll })) {
    if (previous && line.depth <= previous.depth) yield { ...previous, depth: 0 };
    previous = line;
  }
  if (previous) yield { ...previous, depth: 0 };
}

/**
 * Follows a path of patterns down from `line`: the first pattern must match a child, the second a
 * child of that child, and so on. Returns the first entry at which the whole path ends.
 */
export function followPatterns(trace: Trace, line: Line, patterns: Pattern[]): Line | undefined {
  const [pattern, ...laterPatterns] = patterns;
  if (!pattern) return line;
  const list = line.entry.children;
  if (list === undefined || list === ROOTS) return undefined;
  for (const { entry, position } of childrenOf(trace, list)) {
    if (!pattern.matchesEntry(entry)) continue;
    const child = lineIn(trace, list, position, line);
    const found = child && followPatterns(trace, child, laterPatterns);
    if (found) return found;
  }
  return undefined;
}
