// What an HTML export must know before it writes its tree: the table of contents, the flame graph,
// and which folds start open.
import { idOfScope, type ChildKey, type Entry } from '../../common/model/entry';
import { NOT_A_SCOPE, ROOTS, type ScopeId } from '../../common/model/ids';
import type { OnProgress } from '../analysis/entries';
import { linesOf, type Line } from '../analysis/lines';
import { oneLine } from '../analysis/one-line';
import { searchAll } from '../analysis/search/search-views';
import type { ViewedTrace } from '../analysis/viewed-trace';
import { spansOf, traceEndNs, type ExportedSpan } from './spans';
import { resultText } from './text-tree';

const MAX_CONTENTS_ITEMS = 200;
const MAX_BARS = 5000;
const MAX_BAR_DEPTH = 200;
const MAX_BAR_NAME_LENGTH = 100;
/** A scope that took less than this share of the whole time gets no bar. */
const MIN_BAR_SHARE = 1 / 1000;

export interface Overview {
  /** The scopes of the top two levels. */
  contents: { scope: ScopeId; title: string; depth: number }[];
  hasMoreContents: boolean;
  flame: { bars: OverviewBar[]; rowCount: number };
  /** Whether a highlighted term occurs under a scope, or in a value. */
  containsHighlight(entry: Entry): boolean;
}

export interface OverviewBar {
  scope: ScopeId;
  name: string;
  /** Shares of the graph's width, from 0 to 1. */
  leftShare: number;
  widthShare: number;
  row: number;
  durationNs: number;
  threw: boolean;
}

/** `root` is the exported entry, and is missing if the whole trace is exported. */
export function overviewOf(
  trace: ViewedTrace,
  root: Line | undefined,
  highlightTerms: string[],
  onProgress?: OnProgress,
): Overview {
  const contents = contentsOf(trace, root);
  const containsHighlight = highlightTest(trace, highlightTerms, onProgress);
  const hasSpans = trace.run.logTimes !== 'none' && (!root || root.entry.role === 'scope');
  const flame = hasSpans ? flameOf(trace, root, onProgress) : { bars: [], rowCount: 0 };
  return { ...contents, flame, containsHighlight };
}

function contentsOf(
  trace: ViewedTrace,
  root?: Line,
): Pick<Overview, 'contents' | 'hasMoreContents'> {
  const isScope = ({ scope }: ChildKey): boolean => scope !== NOT_A_SCOPE;
  const contents: Overview['contents'] = [];
  for (const line of linesOf(trace, {
    root,
    maxDepth: 1,
    valuesFirst: true,
    filterChildren: () => isScope,
  })) {
    const { entry, depth } = line;
    if (entry.role !== 'scope') continue;
    if (contents.length === MAX_CONTENTS_ITEMS) return { contents, hasMoreContents: true };
    contents.push({ scope: idOfScope(entry), title: entry.name + resultText(line), depth });
  }
  return { contents, hasMoreContents: false };
}

function highlightTest(
  trace: ViewedTrace,
  terms: string[],
  onProgress?: OnProgress,
): Overview['containsHighlight'] {
  // A plain text cannot take long to match, unlike a regular expression.
  const withoutTimeLimit = <T>(work: () => T): T => work();
  const matchesByTerm = terms.filter(Boolean).map((term) => {
    // A search ignores case only if its text has no capital letter.
    const query = { text: term.toLowerCase(), isRegex: false, threw: false, quietPath: '' };
    return searchAll(trace, query, withoutTimeLimit, onProgress);
  });
  return (entry) =>
    matchesByTerm.some((matches) => {
      if (entry.role === 'scope') return matches.ancestors.has(idOfScope(entry));
      return entry.id !== undefined && matches.has({ scope: NOT_A_SCOPE, id: entry.id });
    });
}

function flameOf(trace: ViewedTrace, root?: Line, onProgress?: OnProgress): Overview['flame'] {
  const spans: ExportedSpan[] = [];
  let fromNs = Infinity;
  let toNs = root?.entry.endNs ?? traceEndNs(trace);
  for (const span of spansOf(trace, root ? idOfScope(root.entry) : ROOTS, onProgress)) {
    fromNs = Math.min(fromNs, span.fromNs);
    toNs = Math.max(toNs, span.toNs);
    const isTooShort = durationNsOf(span) < (toNs - fromNs) * MIN_BAR_SHARE;
    if (isTooShort || span.depth >= MAX_BAR_DEPTH) continue;
    spans.push(span);
    if (spans.length >= 2 * MAX_BARS) keepLongest(spans);
  }
  keepLongest(spans);

  const { firstRowByLane, rowCount } = stackLanes(spans);
  const totalNs = Math.max(1, toNs - fromNs);
  const bars = spans.map((span) => ({
    scope: span.scope,
    name: oneLine(trace.readable(span.entry.name), MAX_BAR_NAME_LENGTH),
    leftShare: (span.fromNs - fromNs) / totalNs,
    widthShare: durationNsOf(span) / totalNs,
    row: firstRowByLane[span.lane]! + span.depth,
    durationNs: durationNsOf(span),
    threw: span.entry.outcome === 'threw',
  }));
  return { bars, rowCount };
}

/** Puts the lanes one below another, each with as many rows as its deepest span needs. */
function stackLanes(spans: ExportedSpan[]): { firstRowByLane: number[]; rowCount: number } {
  const rowsByLane: (number | undefined)[] = [];
  for (const { lane, depth } of spans) {
    rowsByLane[lane] = Math.max(rowsByLane[lane] ?? 0, depth + 1);
  }
  const firstRowByLane: number[] = [];
  let rowCount = 0;
  for (const rows of rowsByLane) {
    firstRowByLane.push(rowCount);
    rowCount += rows ?? 0;
  }
  return { firstRowByLane, rowCount };
}

function keepLongest(spans: ExportedSpan[]): void {
  spans.sort((a, b) => durationNsOf(b) - durationNsOf(a));
  spans.splice(MAX_BARS);
}

function durationNsOf({ fromNs, toNs }: ExportedSpan): number {
  return toNs - fromNs;
}
