import type { ScopeId } from '../../../common/model/ids';
import type { Bar, Flame, FlameRequest } from '../../../common/model/protocol';
import { plural } from '../../../common/model/text';
import type { Trace } from '../../../common/model/trace';
import { oneLine } from '../one-line';
import { scopeEntry } from '../search/next-match';
import type { Searches } from '../search/searches';
import type { CallNode } from './call-tree';
import { MAX_DEPTH, MAX_LANES } from './lanes';
import type { Profile } from './profile';
import { SpanMerger, THREW } from './intervals';

/** Scopes narrower than this are merged with their neighbours. */
const GRAIN_PX = 3;
const MIN_NAMED_PX = 40;
const MAX_HEADERS_READ = 100;
const SELECTED = 2;
const MATCHES_SHIFT = 2;
const PATHS_SHIFT = 6;

type Drawing = Omit<Flame, 'progress'>;

export function timeOrder(
  trace: Trace,
  profile: Profile,
  searches: Searches,
  request: FlameRequest,
): Drawing {
  const { timeline, calls } = profile;
  const [fromNs, toNs] = request.span ?? [profile.fromNs, profile.toNs];
  const nsPerPx = (toNs - fromNs) / request.widthPx;
  const laneRows = [0];
  for (const depth of timeline.laneDepths) laneRows.push(laneRows.at(-1)! + depth);
  const rowOf = (cell: number): number =>
    laneRows[Math.floor(cell / MAX_DEPTH)]! + (cell % MAX_DEPTH);

  const bars: Bar[] = [];
  let headersLeft = MAX_HEADERS_READ;
  const merger = new SpanMerger(GRAIN_PX * nsPerPx, (span) => {
    const { label } = calls.labels.all[span.label]!;
    const { scope, count, flags } = span;
    const hasRoom = count === 1 && span.toNs - span.fromNs > MIN_NAMED_PX * nsPerPx;
    const header = label.name === '' && hasRoom && headersLeft-- > 0 && headerOf(trace, scope);
    bars.push({
      row: rowOf(span.cell),
      fromNs: span.fromNs,
      toNs: Math.min(span.toNs, profile.toNs),
      name: header || profile.nameOf(label),
      scope,
      count,
      threw: (flags & THREW) !== 0,
      isSelected: (flags & SELECTED) !== 0,
      matches: (flags >> MATCHES_SHIFT) & 15,
      paths: flags >> PATHS_SHIFT,
    });
  });
  const { isAnyOn } = searches;
  timeline.forEach(fromNs, toNs, (span) => {
    if (!isInView(rowOf(span.cell), request)) return;
    const { scope } = span;
    if (scope === request.selectedScope) span.flags |= SELECTED;
    if (isAnyOn) {
      span.flags |= searches.matching({ scope, id: 0 }) << MATCHES_SHIFT;
      span.flags |= searches.litBelow(scope) << PATHS_SHIFT;
    }
    merger.add(span);
  });
  merger.finish();
  const limits = `more than ${MAX_DEPTH} deep or ${MAX_LANES} at once`;
  return {
    bars,
    laneRows,
    extent: [profile.fromNs, profile.toNs],
    note: noteFor(timeline.hiddenScopes, limits),
  };
}

export function leftHeavy(profile: Profile, searches: Searches, request: FlameRequest): Drawing {
  const { calls } = profile;
  const widths = new Map<CallNode, number>();
  let rows = 0;
  // Concurrent children can add up to more than their parent took.
  const measure = (node: CallNode): number => {
    let sum = 0;
    for (const child of node.children?.values() ?? []) sum += measure(child);
    rows = Math.max(rows, node.depth + 1);
    widths.set(node, Math.max(sum, node.totalNs));
    return widths.get(node)!;
  };
  const extent: Flame['extent'] = [0, Math.max(1, measure(calls.root))];
  const [fromNs, toNs] = request.span ?? extent;
  const selected = calls.nodeOf(request.selectedScope);

  const bars: Bar[] = [];
  const lay = (parent: CallNode, startNs: number): void => {
    const children = [...(parent.children?.values() ?? [])].sort(
      (a, b) => widths.get(b)! - widths.get(a)!,
    );
    let at = startNs;
    for (const node of children) {
      const [leftNs, ns] = [at, widths.get(node)!];
      at += ns;
      if (ns < (toNs - fromNs) / request.widthPx / 2 || leftNs > toNs) return;
      if (at < fromNs) continue;
      const scope = node.longestCall;
      if (isInView(node.depth, request)) {
        bars.push({
          row: node.depth,
          fromNs: leftNs,
          toNs: at,
          name: profile.nameOf(calls.labels.all[node.label]!.label),
          scope,
          count: node.calls,
          threw: node.threw,
          isSelected: node === selected,
          matches: searches.matching({ scope, id: 0 }),
          paths: searches.litBelow(scope),
        });
      }
      lay(node, leftNs);
    }
  };
  lay(calls.root, 0);
  const limits = `more than ${MAX_DEPTH} deep or on too many different paths`;
  return { bars, laneRows: [0, rows], extent, note: noteFor(calls.overflow.calls, limits) };
}

function isInView(row: number, { firstRow, rowCount }: FlameRequest): boolean {
  return row >= firstRow && row < firstRow + rowCount;
}

function noteFor(hidden: number, why: string): string | undefined {
  return hidden > 0 ? `Not drawn: ${plural(hidden, 'scope')} ${why}.` : undefined;
}

function headerOf(trace: Trace, scope: ScopeId): string | undefined {
  const entry = scopeEntry(trace, scope);
  return entry && oneLine(entry.name, 100);
}
