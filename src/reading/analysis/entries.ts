// What a pass over all of a trace's entries needs. Entries come in the order that they began.
import type { Address } from '../../common/model/address';
import type { Label } from '../../common/model/entry';
import type { EntryBatch, Prefilter } from '../../common/model/entry-batch';
import { NOT_A_SCOPE, ROOTS, type BatchCursor, type ScopeId } from '../../common/model/ids';
import type { Trace } from '../../common/model/trace';
import { IdSet } from './id-set';

/** Is called with the share of the work that is done, from 0 to 1. */
export type OnProgress = (share: number) => void;

export const FIRST_CURSOR: BatchCursor = 0;

/**
 * Yields the batches that the trace has when the pass starts, so that the pass ends even if the
 * program is still running. A batch is valid only until the next batch is read.
 */
export function* batchesOf(
  trace: Trace,
  onProgress?: OnProgress,
  prefilter?: Prefilter,
): Generator<EntryBatch> {
  const lastCursor = trace.lastCursor();
  let cursor = FIRST_CURSOR;
  let batch: EntryBatch | undefined;
  while (cursor <= lastCursor) {
    batch = trace.scan(cursor, { reusable: batch, prefilter });
    if (!batch) return;
    yield batch;
    onProgress?.(Math.min(1, batch.next / (lastCursor + 1)));
    cursor = batch.next;
  }
}

/**
 * Picks out the entries that can be reached from a root. A batch also holds entries that are not
 * part of the tree, such as those under a discarded scope.
 */
export class ReachabilityFilter {
  private readonly reachableScopes = new IdSet();

  /** With a `root`, only that scope and the entries under it are accepted. */
  constructor(private readonly root: ScopeId = ROOTS) {
    if (root === ROOTS) this.reachableScopes.add(ROOTS);
  }

  /** Must be called for every scope, in order, since it remembers the scopes that it accepts. */
  accepts(batch: EntryBatch, i: number): boolean {
    const scope = batch.scope(i);
    const isScope = scope !== NOT_A_SCOPE;
    const isRoot = isScope && scope === this.root;
    if (!isRoot && !this.reachableScopes.has(batch.parent(i))) return false;
    if (!batch.isInTree(i)) return false;
    if (isScope) this.reachableScopes.add(scope);
    return true;
  }
}

export function isScopeAt(batch: EntryBatch, i: number): boolean {
  return batch.scope(i) !== NOT_A_SCOPE;
}

export function addressIn(batch: EntryBatch, i: number): Address {
  return isScopeAt(batch, i)
    ? { scope: batch.scope(i), positions: [] }
    : { scope: batch.parent(i), positions: [batch.position(i)] };
}

/** The label `Cart.add: number` also answers to `Cart.add` and to `add`. */
export function isNamed({ name, declaration }: Label, wanted: string): boolean {
  return (
    wanted === name || wanted === declaration?.qualifiedName || wanted === declaration?.shortName
  );
}
