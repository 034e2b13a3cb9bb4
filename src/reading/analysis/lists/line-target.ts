import { ROOTS, type ScopeId } from '../../../common/model/ids';
import type { LineTarget } from '../../../common/model/protocol';
import type { Trace } from '../../../common/model/trace';
import { childAt, positionsFromTop } from '../child-ref';
import type { ListedEntry } from './entry-list';

const NOT_KEPT = 'The setting keepLast or log.discardIf has taken this entry out of the tree.';

/**
 * Where a listed entry is in the tree. `partPositions` lead on into its value, and are followed as
 * far as that unfolds.
 */
export function targetOf(
  trace: Trace,
  { batch, i }: ListedEntry,
  partPositions: number[],
): LineTarget {
  const scope = batch.parent(i);
  if (!isInTree(trace, scope)) return { note: NOT_KEPT };
  if (!batch.isInTree(i)) return { address: { scope, positions: [] }, note: NOT_KEPT };

  const positions = [batch.position(i)];
  let entry = childAt(trace, scope, positions[0]!);
  for (const position of partPositions) {
    if (entry?.children === undefined) break;
    entry = childAt(trace, entry.children, position);
    positions.push(position);
  }
  return { address: { scope, positions } };
}

function isInTree(trace: Trace, scope: ScopeId): boolean {
  return scope === ROOTS || positionsFromTop(trace, { scope, positions: [] }) !== undefined;
}
