// A tree as a sequence of lines, which is what commands print and exports write.
import { formatId, type Address } from '../../common/model/address';
import type { ChildKey, Entry, PlacedEntry } from '../../common/model/entry';
import { ROOTS, type ListId, type ScopeId } from '../../common/model/ids';
import { InputError } from '../../common/model/input-error';
import type { Trace } from '../../common/model/trace';
import { seatOf } from './search/next-match';
import { damageEntry } from './viewed-trace';

export interface Line extends PlacedEntry {
  /** The list that holds it. */
  list: ListId;
  /** Missing for a root, and where `list` is a scope that was not gone through. */
  parent?: Line;
  depth: number;
  /** Among the siblings that are shown. */
  isLast: boolean;
  hasChildren: boolean;
  /** Its sole result, which then has no line of its own. */
  result?: Entry;
  /** It has children, but they lie too deep to be shown. */
  isCut?: boolean;
  isMatch?: boolean;
  /** How many matches lie under it. */
  matches?: number;
}

export interface LineOptions {
  /** Show a scope's result in its header. */
  valuesFirst?: boolean;
  /** Counted from the first line, or the roots. */
  maxDepth?: number;
  /** Only this and what is under it. */
  root?: Line;
  /** Which of a scope's children, or of the roots, to show: all, none or some. */
  keeps?: (parent: Line | undefined) => boolean | ((key: ChildKey) => boolean);
}

const PAGE = 256;

interface Level {
  list: ListId;
  parent?: Line;
  entries: Iterator<PlacedEntry>;
  next: IteratorResult<PlacedEntry>;
}

/** Memory grows with the depth of the tree only. */
export function* linesOf(trace: Trace, options: LineOptions = {}): Generator<Line> {
  const { root, maxDepth = Infinity, valuesFirst, keeps } = options;
  const levels: Level[] = [];
  const enter = (list: ListId, parent: Line | undefined, entries: Iterator<PlacedEntry>): void =>
    void levels.push({ list, parent, entries, next: entries.next() });
  const kept = (list: ListId, parent?: Line): Generator<PlacedEntry> =>
    childrenOf(trace, list, list < 0 || (keeps?.(parent) ?? true));
  const onPath = new Set<ListId>([ROOTS]);
  enter(root?.list ?? ROOTS, root?.parent, root ? [root].values() : kept(ROOTS));
  for (let level; (level = levels.at(-1));) {
    if (level.next.done) {
      onPath.delete(levels.pop()!.list);
      continue;
    }
    const { entry, position } = level.next.value;
    const { list, parent } = level;
    const isLast = (level.next = level.entries.next()).done === true;
    const [own = 0, depth] = [entry.children, (root?.depth ?? 0) + levels.length - 1];
    const count = entry.children === undefined ? 0 : trace.childCount(own);
    const results = valuesFirst && count > 0 ? trace.results(own, 2) : [];
    const sole = results.length === 1 ? results[0]!.entry : undefined;
    const result = sole?.children === undefined ? sole : undefined;
    const isCut = count > (result ? 1 : 0) && levels.length > maxDepth;
    const line = {
      entry,
      position,
      list,
      parent,
      depth,
      isLast,
      hasChildren: count > 0,
      result,
      isCut,
    };
    yield line;
    if (count === 0 || levels.length > maxDepth) continue;
    if (onPath.has(own)) {
      const damage = damageEntry('<damaged: this scope contains itself>');
      yield { entry: damage, position: 0, list: own, parent: line, depth: depth + 1, ...LEAF };
      continue;
    }
    onPath.add(own);
    const all = (): Generator<PlacedEntry> => kept(own, line);
    enter(own, line, results.length > 0 ? resultsFirst(all, !result) : all());
  }
}

const LEAF = { isLast: true, hasChildren: false };

export function* childrenOf(
  trace: Trace,
  list: ListId,
  keeps: boolean | ((key: ChildKey) => boolean) = true,
): Generator<PlacedEntry> {
  // Counted once, so that the trace of a running program has an end.
  const count = keeps ? trace.childCount(list) : 0;
  for (let first = 0; first < count; first += PAGE) {
    const size = Math.min(PAGE, count - first);
    if (typeof keeps === 'boolean') {
      const entries = trace.children(list, first, size);
      for (let i = 0; i < entries.length; i++) yield { entry: entries[i]!, position: first + i };
      continue;
    }
    for (const [i, key] of trace.childKeys(list, first, size).entries()) {
      const [entry] = keeps(key) ? trace.children(list, first + i, 1) : [];
      if (entry) yield { entry, position: first + i };
    }
  }
}

function* resultsFirst(
  all: () => Iterable<PlacedEntry>,
  withResults: boolean,
): Generator<PlacedEntry> {
  for (const wanted of withResults ? [true, false] : [false]) {
    for (const child of all()) if ((child.entry.role === 'result') === wanted) yield child;
  }
}

/** The line of a child, apart from its ancestors. */
export function lineIn(
  trace: Trace,
  list: ListId,
  position: number,
  parent?: Line,
): Line | undefined {
  const [entry] = trace.children(list, position, 1);
  if (!entry) return undefined;
  const hasChildren = entry.children !== undefined && trace.childCount(entry.children) > 0;
  return {
    entry,
    position,
    list,
    parent,
    depth: parent ? parent.depth + 1 : 0,
    isLast: true,
    hasChildren,
  };
}

/** The lines from a root down to an entry. Throws if there is none at `address`. */
export function linesTo(trace: Trace, address: Address): Line[] {
  const missing = (): never => {
    throw new InputError(`This trace has no entry ${formatId(address)}.`);
  };
  const positions = address.positions.toReversed();
  for (let at = address.scope; at !== ROOTS;) {
    const seat = seatOf(trace, at) ?? missing();
    positions.push(seat.position);
    at = seat.list;
  }
  const lines: Line[] = [];
  for (const position of positions.reverse()) {
    const parent = lines.at(-1);
    const list = parent ? (parent.entry.children ?? missing()) : ROOTS;
    lines.push(lineIn(trace, list, position, parent) ?? missing());
  }
  return lines.length > 0 ? lines : missing();
}

export function idOf(line: Line): string {
  if (line.entry.role === 'scope') return String(line.entry.children);
  const positions = [];
  let at = line;
  for (; at.list < 0 && at.parent; at = at.parent) positions.unshift(at.position);
  return formatId({ scope: at.list as ScopeId, positions: [at.position, ...positions] });
}

/** With its sole result in its header, if it is a scope that has one. */
export function withResult(trace: Trace, line: Line): Line {
  const [sole, second] = line.entry.role === 'scope' ? trace.results(line.entry.children!, 2) : [];
  if (!sole || second) return line;
  return { ...line, result: { ...sole.entry, text: sole.entry.preview ?? sole.entry.text } };
}
