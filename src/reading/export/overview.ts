// What an HTML export has above its tree: the contents, a flame graph, and which folds start open.
import { idOfScope, type Entry } from '../../common/model/entry';
import { ROOTS, type ScopeId } from '../../common/model/ids';
import type { OnProgress } from '../analysis/entries';
import { linesOf, type Line } from '../analysis/lines';
import { oneLine } from '../analysis/one-line';
import { searchAll } from '../analysis/search/search-views';
import type { ViewedTrace } from '../analysis/viewed-trace';
import { endOfTrace, spansOf, type Span } from './spans';
import { resultText } from './text-tree';

const MAX_CONTENTS = 200;
const MAX_BARS = 5000;
const MAX_ROWS = 200;
/** A narrower scope is not drawn. */
const MIN_SHARE = 1 / 1000;

export interface Overview {
  contents: { scope: ScopeId; title: string; depth: number }[];
  hasMoreContents: boolean;
  /** `left` and `width` are shares of the whole. */
  bars: {
    scope: ScopeId;
    name: string;
    left: number;
    width: number;
    row: number;
    ns: number;
    threw: boolean;
  }[];
  rows: number;
  leadsToTerm(entry: Entry): boolean;
}

export function overviewOf(
  trace: ViewedTrace,
  root: Line | undefined,
  terms: string[],
  onProgress?: OnProgress,
): Overview {
  const contents: Overview['contents'] = [];
  const options = { root, maxDepth: 1, valuesFirst: true, keeps: () => isScope };
  for (const line of linesOf(trace, options)) {
    const { entry, depth } = line;
    if (entry.role !== 'scope') continue;
    const title = entry.name + resultText(line);
    if (contents.push({ scope: idOfScope(entry), title, depth }) > MAX_CONTENTS) break;
  }
  const query = { isRegex: false, threw: false, quietPath: '' };
  const marks = terms
    .filter(Boolean)
    .map((text) =>
      searchAll(trace, { ...query, text: text.toLowerCase() }, (work) => work(), onProgress),
    );
  const hasSpans = trace.run.logTimes !== 'none' && (!root || root.entry.role === 'scope');
  return {
    contents: contents.slice(0, MAX_CONTENTS),
    hasMoreContents: contents.length > MAX_CONTENTS,
    ...(hasSpans ? flameOf(trace, root, onProgress) : { bars: [], rows: 0 }),
    leadsToTerm: ({ children = 0, id = 0 }) =>
      marks.some((one) => (children > 0 ? one.below.has(children) : one.has({ scope: 0, id }))),
  };
}

function isScope({ scope }: { scope: ScopeId }): boolean {
  return scope > 0;
}

function flameOf(
  trace: ViewedTrace,
  root?: Line,
  onProgress?: OnProgress,
): Pick<Overview, 'bars' | 'rows'> {
  const spans: Span[] = [];
  const laneDepths: number[] = [];
  let [fromNs, toNs] = [Infinity, root?.entry.endNs ?? endOfTrace(trace)];
  for (const span of spansOf(trace, root ? idOfScope(root.entry) : ROOTS, onProgress)) {
    [fromNs, toNs] = [Math.min(fromNs, span.fromNs), Math.max(toNs, span.toNs)];
    if (span.toNs - span.fromNs < (toNs - fromNs) * MIN_SHARE || span.depth >= MAX_ROWS) continue;
    if (spans.push(span) >= 2 * MAX_BARS) keepWidest(spans);
  }
  keepWidest(spans);
  for (const { lane, depth } of spans)
    laneDepths[lane] = Math.max(laneDepths[lane] ?? 0, depth + 1);
  let rows = 0;
  const firstRows = Array.from(laneDepths, (depth = 0) => (rows += depth) - depth);
  const whole = Math.max(1, toNs - fromNs);
  const bars = spans.map(({ scope, entry, lane, depth, ...span }) => ({
    scope,
    name: oneLine(trace.readable(entry.name), 100),
    left: (span.fromNs - fromNs) / whole,
    width: (span.toNs - span.fromNs) / whole,
    row: firstRows[lane]! + depth,
    ns: span.toNs - span.fromNs,
    threw: entry.outcome === 'threw',
  }));
  return { bars, rows };
}

function keepWidest(spans: Span[]): void {
  spans.sort((a, b) => b.toNs - b.fromNs - (a.toNs - a.fromNs)).splice(MAX_BARS);
}
