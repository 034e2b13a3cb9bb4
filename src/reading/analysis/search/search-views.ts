// The ways that commands present a search.
import { idOfScope, type ChildKey } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import { NOT_A_SCOPE, ROOTS, type ScopeId } from '../../../common/model/ids';
import { InputError } from '../../../common/model/input-error';
import type { SearchQuery } from '../../../common/model/protocol';
import type { Trace } from '../../../common/model/trace';
import { batchesOf, type OnProgress } from '../entries';
import { childrenOf, lineIn, linesOf, type Line, type LineOptions } from '../lines';
import type { ViewedTrace } from '../viewed-trace';
import type { Marks } from './marks';
import type { Guard, Pattern } from './pattern';
import { Search } from './search';

const KEY_PAGE = 1024;

function takeWhole(search: Search, batch: EntryBatch): void {
  for (const steps = search.take(batch); !steps.next().done;);
}

export function searchAll(
  trace: ViewedTrace,
  query: SearchQuery,
  guard: Guard,
  onProgress?: OnProgress,
): Marks {
  const search = new Search(trace, query, guard);
  for (const batch of batchesOf(trace, onProgress, search.sieve)) takeWhole(search, batch);
  return search.marks;
}

/** In the order that they began, each as soon as it is found. */
export function* eachMatch(
  trace: ViewedTrace,
  query: SearchQuery,
  guard: Guard,
  onProgress?: OnProgress,
): Generator<() => Line> {
  const search = new Search(trace, query, guard);
  const { marks } = search;
  for (const batch of batchesOf(trace, onProgress, search.sieve)) {
    const before = marks.count;
    takeWhole(search, batch);
    for (let i = 0, left = marks.count - before; left > 0 && i < batch.count; i++) {
      if (!marks.has({ scope: batch.scope(i), id: batch.id(i) })) continue;
      left--;
      yield () => lineIn(trace, batch.parent(i), batch.position(i)) ?? unreadable();
    }
  }
}

function unreadable(): never {
  throw new InputError('A match cannot be read. The trace is damaged, or was replaced.');
}

function keyOf({ entry }: Line): ChildKey {
  return { scope: entry.role === 'scope' ? idOfScope(entry) : NOT_A_SCOPE, id: entry.id ?? 0 };
}

/**
 * Matches under their ancestors, but for those from a quiet scope upwards. `withSubtrees` adds all
 * that is under a match.
 */
export function* matchTree(
  trace: Trace,
  marks: Marks,
  options: LineOptions & { withSubtrees?: boolean },
): Generator<Line> {
  const whole = new WeakSet<Line>();
  const leads = (key: ChildKey): boolean => marks.has(key) || marks.below.has(key.scope);
  const keeps: LineOptions['keeps'] = (parent) =>
    (parent && whole.has(parent)) || ((!parent || marks.below.has(keyOf(parent).scope)) && leads);
  /** The depths of the ancestors that are shown. */
  const shown: number[] = [];
  for (const line of linesOf(trace, { ...options, keeps })) {
    const { parent, depth, result } = line;
    const key = keyOf(line);
    const isMatch =
      line.list >= 0 &&
      (marks.has(key) || (!!result?.id && marks.has({ scope: 0, id: result.id })));
    const isInside = line.list < 0 || (!!parent && whole.has(parent));
    if (isInside || (isMatch && options.withSubtrees)) whole.add(line);
    while ((shown.at(-1) ?? -1) >= depth) shown.pop();
    if (!isInside && !isMatch && !marks.lit.has(key.scope) && !line.isCut) continue;
    const matches = line.isCut && !isInside ? countBelow(trace, marks, key.scope) : undefined;
    const isCut = line.isCut || (line.hasChildren && key.scope > 0 && !keeps(line));
    yield { ...line, depth: shown.push(depth) - 1, isMatch, matches, isCut };
  }
}

function* keysOf(trace: Trace, list: ScopeId): Generator<[ChildKey, number]> {
  for (let first = 0, count = trace.childCount(list); first < count; first += KEY_PAGE) {
    for (const [i, key] of trace.childKeys(list, first, KEY_PAGE).entries()) yield [key, first + i];
  }
}

function countBelow(trace: Trace, marks: Marks, scope: ScopeId): number {
  let count = 0;
  const pending = marks.below.has(scope) ? [scope] : [];
  for (let list; (list = pending.pop());) {
    for (const [key] of keysOf(trace, list)) {
      if (marks.has(key)) count++;
      if (key.scope > list && marks.below.has(key.scope)) pending.push(key.scope);
    }
  }
  return count;
}

/** The scopes that hold a match of each search, and have no scope under them that does. */
export function* smallestHolding(trace: Trace, all: Marks[]): Generator<Line> {
  const holds = (key: ChildKey): boolean =>
    key.scope > 0 && all.every((marks) => marks.has(key) || marks.below.has(key.scope));
  let previous: Line | undefined;
  for (const line of linesOf(trace, { keeps: () => holds })) {
    if (previous && line.depth <= previous.depth) yield { ...previous, depth: 0 };
    previous = line;
  }
  if (previous) yield { ...previous, depth: 0 };
}

/** The first entry that `steps` lead to from `line`, each matching a child of the one before. */
export function follow(trace: Trace, line: Line, [step, ...rest]: Pattern[]): Line | undefined {
  if (!step) return line;
  const { children: list = ROOTS } = line.entry;
  for (const { entry, position } of list === ROOTS ? [] : childrenOf(trace, list)) {
    const child = step.findIn([entry.name, entry.text]) >= 0 && lineIn(trace, list, position, line);
    const found = child ? follow(trace, child, rest) : undefined;
    if (found) return found;
  }
  return undefined;
}
