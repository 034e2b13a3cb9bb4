// A tree as a sequence of lines, which is what commands print and exports write.
import { formatId, type Address } from '../../common/model/address';
import { idOfScope, type ChildKey, type Entry, type PlacedEntry } from '../../common/model/entry';
import { isScopeList, ROOTS, type ListId, type ScopeId } from '../../common/model/ids';
import { InputError } from '../../common/model/input-error';
import type { Trace } from '../../common/model/trace';
import { childAt, positionsFromTop, soleResultOf } from './child-ref';
import { damageEntry } from './viewed-trace';

export interface Line extends PlacedEntry {
  /** The list of children that the entry is in. */
  list: ListId;
  /** Missing for a top-level entry, and for a line that was looked up without its ancestors. */
  parent?: Line;
  depth: number;
  /** The line is the last of the siblings that are shown. */
  isLast: boolean;
  hasChildren: boolean;
  /** A scope's only result, if that is shown in the scope's line instead of a line of its own. */
  result?: Entry;
  /** The entry has children that are not shown, usually because they are too deep. */
  isCut?: boolean;
  /** The entry is a mutation, of which the line shows only what changed. */
  isBrief?: boolean;
  isMatch?: boolean;
  /** The number of matches under the entry. */
  matchesUnder?: number;
}

/** Which children to show: all (`true`), none (`false`), or those that pass a test. */
export type ChildFilter = boolean | ((key: ChildKey) => boolean);

export interface LineOptions {
  /** Show a scope's result in the scope's own line. */
  valuesFirst?: boolean;
  /** `root`, or else the top level, has depth 0. */
  maxDepth?: number;
  /** Leave out the whole new value of each mutation but `root`. */
  briefMutations?: boolean;
  /** Show only this line and what is under it. */
  root?: Line;
  /** Filters the children of a scope. For the top-level entries, `parent` is missing. */
  filterChildren?: (parent: Line | undefined) => ChildFilter;
}

const CHILDREN_PER_READ = 256;

/** One list of siblings that the walk is in the middle of. */
interface Level {
  list: ListId;
  parent?: Line;
  children: Iterator<PlacedEntry>;
  /** The walk reads one child ahead, in order to know which line is the last. */
  upcoming: IteratorResult<PlacedEntry>;
}

/** Walks the tree depth first. Memory grows only with the depth of the tree. */
export function* linesOf(trace: Trace, options: LineOptions = {}): Generator<Line> {
  const { root, maxDepth = Infinity, valuesFirst, briefMutations, filterChildren } = options;
  const shownChildren = (list: ListId, parent?: Line): Generator<PlacedEntry> =>
    childrenOf(trace, list, filterChildren && isScopeList(list) ? filterChildren(parent) : true);
  const levels = [
    root
      ? newLevel(root.list, root.parent, [root].values())
      : newLevel(ROOTS, undefined, shownChildren(ROOTS)),
  ];
  // In a damaged trace a scope can be its own ancestor, and the walk would never end.
  const openLists = new Set<ListId>([ROOTS]);

  while (levels.length > 0) {
    const level = levels.at(-1)!;
    if (level.upcoming.done) {
      openLists.delete(level.list);
      levels.pop();
      continue;
    }
    const { entry, position } = level.upcoming.value;
    level.upcoming = level.children.next();

    const childList = entry.children;
    const childCount = childList === undefined ? 0 : trace.childCount(childList);
    const results = valuesFirst && childCount > 0 ? trace.results(childList!, 2) : [];
    const result = inlineResult(results);
    const isBrief = briefMutations && entry.role === 'mutation' && entry !== root?.entry;
    const hidesChildren = isBrief === true || levels.length > maxDepth;
    const line: Line = {
      entry,
      position,
      list: level.list,
      parent: level.parent,
      depth: (root?.depth ?? 0) + levels.length - 1,
      isLast: level.upcoming.done === true,
      hasChildren: childCount > 0,
      result,
      isBrief,
      isCut: hidesChildren && childCount > (result ? 1 : 0),
    };
    yield line;

    if (childList === undefined || childCount === 0 || hidesChildren) continue;
    if (openLists.has(childList)) {
      yield cycleLine(line, childList);
      continue;
    }
    openLists.add(childList);
    const children = (): Generator<PlacedEntry> => shownChildren(childList, line);
    const ordered = results.length > 0 ? resultsFirst(children, result) : children();
    levels.push(newLevel(childList, line, ordered));
  }
}

function newLevel(list: ListId, parent: Line | undefined, children: Iterator<PlacedEntry>): Level {
  return { list, parent, children, upcoming: children.next() };
}

/** A result fits in its scope's line if it is the only result and has no parts. */
function inlineResult(results: PlacedEntry[]): Entry | undefined {
  const sole = results.length === 1 ? results[0]!.entry : undefined;
  return sole?.children === undefined ? sole : undefined;
}

/** Yields the results, unless the scope's line shows its result, and then the other children. */
function* resultsFirst(
  children: () => Iterable<PlacedEntry>,
  inlinedResult: Entry | undefined,
): Generator<PlacedEntry> {
  if (!inlinedResult) {
    for (const child of children()) if (child.entry.role === 'result') yield child;
  }
  for (const child of children()) if (child.entry.role !== 'result') yield child;
}

function cycleLine(parent: Line, list: ListId): Line {
  return {
    entry: damageEntry('<damaged: this scope contains itself>'),
    position: 0,
    list,
    parent,
    depth: parent.depth + 1,
    isLast: true,
    hasChildren: false,
  };
}

export function* childrenOf(
  trace: Trace,
  list: ListId,
  filter: ChildFilter = true,
): Generator<PlacedEntry> {
  if (filter === false) return;
  // The children are counted only once, so that the list ends even while the program adds to it.
  const count = trace.childCount(list);
  for (let first = 0; first < count; first += CHILDREN_PER_READ) {
    const limit = Math.min(CHILDREN_PER_READ, count - first);
    if (filter === true) {
      const entries = trace.children(list, first, limit);
      for (let i = 0; i < entries.length; i++) yield { entry: entries[i]!, position: first + i };
      continue;
    }
    for (const [i, key] of trace.childKeys(list, first, limit).entries()) {
      const entry = filter(key) ? childAt(trace, list, first + i) : undefined;
      if (entry) yield { entry, position: first + i };
    }
  }
}

/** The line of one child. It is taken to be the last, and without a `parent` it has depth 0. */
export function lineIn(
  trace: Trace,
  list: ListId,
  position: number,
  parent?: Line,
): Line | undefined {
  const entry = childAt(trace, list, position);
  if (!entry) return undefined;
  const depth = parent ? parent.depth + 1 : 0;
  const hasChildren = entry.children !== undefined && trace.childCount(entry.children) > 0;
  return { entry, position, list, parent, depth, isLast: true, hasChildren };
}

/** The lines from the top level down to an entry. Throws if the trace has no entry at `address`. */
export function linesTo(trace: Trace, address: Address): Line[] {
  const throwMissing = (): never => {
    throw new InputError(`This trace has no entry ${formatId(address)}.`);
  };
  const lines: Line[] = [];
  for (const position of positionsFromTop(trace, address) ?? throwMissing()) {
    const parent = lines.at(-1);
    const list = parent ? (parent.entry.children ?? throwMissing()) : ROOTS;
    lines.push(lineIn(trace, list, position, parent) ?? throwMissing());
  }
  return lines.length > 0 ? lines : throwMissing();
}

/**
 * The id that commands print: `12` for a scope, `12.0` for its first child, `12.0.3` for a part.
 */
export function idOf(line: Line): string {
  if (line.entry.role === 'scope') return String(idOfScope(line.entry));
  const positions = [line.position];
  let outermost = line;
  while (!isScopeList(outermost.list) && outermost.parent) {
    outermost = outermost.parent;
    positions.unshift(outermost.position);
  }
  return formatId({ scope: outermost.list as ScopeId, positions });
}

/**
 * Puts a scope's only result in the scope's line. A result that has parts is shown as a preview.
 */
export function withResult(trace: Trace, line: Line): Line {
  if (line.entry.role !== 'scope') return line;
  const result = soleResultOf(trace, idOfScope(line.entry))?.entry;
  return result ? { ...line, result: { ...result, text: result.preview ?? result.text } } : line;
}
