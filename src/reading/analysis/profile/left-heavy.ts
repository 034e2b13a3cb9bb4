// The left-heavy flame graph: one bar for each node of the call tree, with the widest on the left.
import type { Bar, Flame, FlameRequest } from '../../../common/model/protocol';
import { keyOfScope } from '../child-ref';
import type { Searches } from '../search/searches';
import { isRowInView, notDrawnNote, type FlameDrawing } from './drawing';
import { MAX_DEPTH } from './lanes';
import type { Profile } from './profile';
import type { CallNode } from './totals';

const MIN_BAR_WIDTH_PX = 0.5;

export function drawLeftHeavy(
  profile: Profile,
  searches: Searches,
  request: FlameRequest,
): FlameDrawing {
  const { callTree } = profile;
  const { widthsNs, rowCount } = measure(callTree.root);
  const widthOf = (node: CallNode): number => widthsNs.get(node)!;
  const extent: Flame['extent'] = [0, Math.max(1, widthOf(callTree.root))];
  const [viewFromNs, viewToNs] = request.span ?? extent;
  const minWidthNs = ((viewToNs - viewFromNs) / request.widthPx) * MIN_BAR_WIDTH_PX;
  const selectedNode = callTree.nodeOf(request.selectedScope);

  const barOf = (node: CallNode, fromNs: number, toNs: number): Bar => ({
    row: node.depth,
    fromNs,
    toNs,
    name: profile.nameAt(node.labelIndex),
    scope: node.longestCall,
    count: node.calls,
    threw: node.threw,
    isSelected: node === selectedNode,
    matches: searches.matching(keyOfScope(node.longestCall)),
    paths: searches.highlighting(node.longestCall),
  });

  const bars: Bar[] = [];
  const drawChildren = (parent: CallNode, parentFromNs: number): void => {
    const children = [...(parent.children?.values() ?? [])];
    children.sort((a, b) => widthOf(b) - widthOf(a));
    let toNs = parentFromNs;
    for (const node of children) {
      const fromNs = toNs;
      toNs += widthOf(node);
      // The remaining children are narrower still, and further to the right.
      if (widthOf(node) < minWidthNs || fromNs > viewToNs) return;
      if (toNs < viewFromNs) continue;
      if (isRowInView(node.depth, request)) bars.push(barOf(node, fromNs, toNs));
      drawChildren(node, fromNs);
    }
  };
  drawChildren(callTree.root, 0);

  const reason = `more than ${MAX_DEPTH} deep or on too many different paths`;
  const note = notDrawnNote(callTree.overflow.calls, reason);
  return { bars, laneRows: [0, rowCount], extent, note };
}

/** Concurrent children can add up to more than their parent took. The parent is widened to fit. */
function measure(root: CallNode): { widthsNs: Map<CallNode, number>; rowCount: number } {
  const widthsNs = new Map<CallNode, number>();
  let rowCount = 0;
  const visit = (node: CallNode): number => {
    let childrenNs = 0;
    for (const child of node.children?.values() ?? []) childrenNs += visit(child);
    const widthNs = Math.max(childrenNs, node.totalNs);
    widthsNs.set(node, widthNs);
    rowCount = Math.max(rowCount, node.depth + 1);
    return widthNs;
  };
  visit(root);
  return { widthsNs, rowCount };
}
