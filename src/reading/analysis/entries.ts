// Reading all of a trace's entries in the order that they began.
import type { Address } from '../../common/model/address';
import type { Label } from '../../common/model/entry';
import type { EntryBatch, Prefilter } from '../../common/model/entry-batch';
import { ROOTS } from '../../common/model/ids';
import type { Trace } from '../../common/model/trace';
import { IdSet } from './id-set';

/** Gets a share from 0 to 1. */
export type OnProgress = (share: number) => void;

/** Ends where the trace did at the start, so that a running program's has an end. A batch holds until the next. */
export function* batchesOf(
  trace: Trace,
  onProgress?: OnProgress,
  sieve?: Prefilter,
): Generator<EntryBatch> {
  const last = trace.lastCursor();
  for (
    let cursor = 0, batch: EntryBatch | undefined;
    cursor <= last && (batch = trace.scan(cursor, { reusable: batch, prefilter: sieve }));
    cursor = batch.next
  ) {
    yield batch;
    onProgress?.(Math.min(1, batch.next / (last + 1)));
  }
}

/** Tells the entries that are part of the tree from those under a scope that was discarded. */
export class Reach {
  private readonly scopes = new IdSet();

  /** Only what is under `root`, and that scope itself. */
  constructor(private readonly root = ROOTS) {
    if (root === ROOTS) this.scopes.add(ROOTS);
  }

  /** Must be asked about every scope, in order. */
  takes(batch: EntryBatch, i: number): boolean {
    const scope = batch.scope(i);
    const isUnder = this.scopes.has(batch.parent(i)) || (scope > 0 && scope === this.root);
    if (!isUnder || !batch.isInTree(i)) return false;
    if (scope > 0) this.scopes.add(scope);
    return true;
  }
}

export function addressIn(batch: EntryBatch, i: number): Address {
  const scope = batch.scope(i);
  return scope > 0
    ? { scope, positions: [] }
    : { scope: batch.parent(i), positions: [batch.position(i)] };
}

export function isNamed({ name, declaration }: Label, wanted: string): boolean {
  return (
    wanted === name || wanted === declaration?.qualifiedName || wanted === declaration?.shortName
  );
}
