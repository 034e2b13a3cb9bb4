// A hash for every subtree of a trace, as in a Merkle tree. Where two subtrees have the same hash,
// a comparison need not look inside them.
//
//   batch 0   main          hash(main, returned, [f, g])    takes up the hash of [g]
//               f           hash(f, returned, [x])
//                 x = 1     hash(x, 1)
//   batch 1     g           hash(g, threw, [])              leaves the hash of [g] for main
//
// The trace is read backwards, so that all of a scope's children are hashed before the scope is.
// Memory stays small because only the hashes that cross from one batch to another, such as that of
// [g], are kept. The hashes within a batch are cached, and computed again when they are needed.
import { LRUCache } from 'lru-cache';
import { firstWhere } from '../../../common/model/binary-search';
import type { Outcome } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import { NOT_A_SCOPE, type BatchCursor, type ScopeId } from '../../../common/model/ids';
import { IdSet } from '../id-set';
import type { ViewedTrace } from '../viewed-trace';
import { EntryHasher, type EntryHashes } from './entry-hasher';
import { mixHigh, mixLow, packHash, type Hash } from './hash';
import type { Normalizer } from './normalizer';

const MAX_CACHED_ENTRIES = 1_200_000;
/** A cached batch takes as much memory as this many entries more than it has. */
const BATCH_OVERHEAD_ENTRIES = 100;

const OUTCOME_CODES: Record<Outcome, number> = { threw: 1, unfinished: 2, returned: 3 };
const NO_INDEX = -1;

/** The `subtree` hash of a child that does not count, since the other run lacks its kind. */
export const LEFT_OUT = Infinity;

/**
 * Three hashes for each child of a scope. Each is a looser test of likeness than the one before.
 */
export interface ChildHashes {
  /** Covers the child and everything under it. */
  subtree: number[];
  /** Covers a scope's name and its arguments. For a value, it is the same as `name`. */
  call: number[];
  /** Covers only the child's role and name. */
  name: number[];
}

/** The batch at `cursor` holds a scope's children from `firstPosition` on. */
export interface ChildBatch {
  firstPosition: number;
  cursor: BatchCursor;
}

/** The hash of a scope's children, from the earliest that has been read so far to the last. */
interface SiblingsHash extends Hash {
  /** Covers only the plain values at the start. Once all are read, these are a call's arguments. */
  leadingValues: number;
  /** The batches after the scope's own that hold some of its children, the last batch first. */
  laterBatches: BatchCursor[];
}

/** Here `high` and `low` cover each entry's whole subtree. */
interface BatchHashes extends EntryHashes {
  call: Int32Array;
  /** These two make a linked list of each scope's children in the batch. `NO_INDEX` ends it. */
  firstChild: Map<ScopeId, number>;
  nextSibling: Int32Array;
  /** The indices of the entries that are `LEFT_OUT`. */
  leftOut: Set<number>;
}

export class SubtreeHashes {
  /** The scopes under which a site that went over its budget has recorded something. */
  readonly mayHoldCuts = new IdSet();
  private readonly namesOverBudget: Set<string | undefined>;
  private readonly entryHasher: EntryHasher;
  /** For each scope that has children in later batches than its own, the hash of those children. */
  private readonly laterChildren = new Map<ScopeId, SiblingsHash>();
  private readonly batchCache = new LRUCache<BatchCursor, BatchHashes>({
    maxSize: MAX_CACHED_ENTRIES,
    sizeCalculation: ({ nextSibling }) => BATCH_OVERHEAD_ENTRIES + nextSibling.length,
  });

  constructor(
    private readonly trace: ViewedTrace,
    private readonly normalizer: Normalizer,
  ) {
    this.namesOverBudget = new Set(trace.run.overBudget?.map(({ name }) => name));
    this.entryHasher = new EntryHasher(trace, normalizer);
  }

  /** Must run to its end before `childrenOf` is called. Yields its progress, from 0 to 1. */
  *read(): Generator<number> {
    const endCursor = this.trace.lastCursor() + 1;
    let cursor = this.trace.cursorBefore(endCursor);
    while (cursor !== undefined) {
      const { earlierParents } = this.hashBatch(cursor);
      for (const [parent, children] of earlierParents) {
        children.laterBatches.push(cursor);
        this.laterChildren.set(parent, children);
      }
      yield 1 - cursor / endCursor;
      cursor = this.trace.cursorBefore(cursor);
    }
  }

  /** `ownCursor` is that of the batch that holds the scope's own entry. `ROOTS` has none. */
  childrenOf(
    scope: ScopeId,
    ownCursor?: BatchCursor,
  ): { hashes: ChildHashes; batches: ChildBatch[] } {
    const cursors = this.laterChildren.get(scope)?.laterBatches.toReversed() ?? [];
    if (ownCursor !== undefined) cursors.unshift(ownCursor);
    const hashes: ChildHashes = { subtree: [], call: [], name: [] };
    const batches: ChildBatch[] = [];
    for (const cursor of cursors) {
      const { high, low, call, name, firstChild, nextSibling, leftOut } =
        this.batchCache.get(cursor) ?? this.hashBatch(cursor).hashes;
      batches.push({ firstPosition: hashes.subtree.length, cursor });
      for (let i = firstChild.get(scope) ?? NO_INDEX; i !== NO_INDEX; i = nextSibling[i]!) {
        hashes.subtree.push(
          leftOut.size > 0 && leftOut.has(i) ? LEFT_OUT : packHash(high[i]!, low[i]!),
        );
        hashes.call.push(call[i]!);
        hashes.name.push(name[i]!);
      }
    }
    // Under `keepLast`, the first child may be the remark "… 6 earlier entries not kept". It is in
    // no batch, and has the same hashes in every run.
    if (this.trace.run.keepsLast && this.trace.childCount(scope) > hashes.subtree.length) {
      for (const level of [hashes.subtree, hashes.call, hashes.name]) level.unshift(0);
      for (const batch of batches) batch.firstPosition++;
    }
    return { hashes, batches };
  }

  /**
   * Hashes and caches a batch. `earlierParents` are the parents whose own entries are before it.
   */
  private hashBatch(cursor: BatchCursor): {
    hashes: BatchHashes;
    earlierParents: [ScopeId, SiblingsHash][];
  } {
    const batch = this.trace.scan(cursor);
    const hashes = emptyBatchHashes(batch?.count ?? 0);
    let earlierParents: [ScopeId, SiblingsHash][] = [];
    if (batch) {
      this.entryHasher.hashEntries(batch, hashes);
      const childrenByParent = this.mixInChildren(batch, hashes);
      // A parent that is in this batch but was not completed is a discarded scope.
      earlierParents = [...childrenByParent].filter(([parent]) => batch.indexOf(parent) < 0);
    }
    this.batchCache.set(cursor, hashes);
    return { hashes, earlierParents };
  }

  /**
   * Turns the hash of each entry into that of its subtree, from the last entry to the first.
   * Returns the hashes of the children whose parents it did not come to.
   */
  private mixInChildren(batch: EntryBatch, hashes: BatchHashes): Map<ScopeId, SiblingsHash> {
    const { high, low, call, name, firstChild, nextSibling } = hashes;
    const childrenByParent = new Map<ScopeId, SiblingsHash>();
    for (let i = batch.count - 1; i >= 0; i--) {
      if (!batch.isInTree(i)) continue;
      const scope = batch.scope(i);
      if (scope === NOT_A_SCOPE) {
        call[i] = name[i]!;
      } else {
        const children = childrenByParent.get(scope) ?? this.laterChildren.get(scope);
        childrenByParent.delete(scope);
        const outcome = outcomeCodeOf(batch, i);
        call[i] = mixLow(low[i]!, children?.leadingValues ?? 0);
        high[i] = mixHigh(mixHigh(high[i]!, outcome), children?.high ?? 0);
        low[i] = mixLow(mixLow(low[i]!, outcome), children?.low ?? 0);
      }

      const parent = batch.parent(i);
      nextSibling[i] = firstChild.get(parent) ?? NO_INDEX;
      firstChild.set(parent, i);
      if (this.namesOverBudget.size > 0 && this.mayBeCut(batch, i)) this.mayHoldCuts.add(parent);

      let siblings = childrenByParent.get(parent);
      if (!siblings) {
        siblings = this.copyOfLaterChildren(parent);
        childrenByParent.set(parent, siblings);
      }
      if (this.normalizer.leftOut?.includes(batch, i)) {
        hashes.leftOut.add(i);
        continue;
      }
      // Mixing two zeros gives zero. Adding 1 makes even a child whose hash is zero count.
      siblings.high = mixHigh(siblings.high + 1, high[i]!);
      siblings.low = mixLow(siblings.low + 1, low[i]!);
      const isPlainValue = scope === NOT_A_SCOPE && batch.role(i) === 'value';
      siblings.leadingValues = isPlainValue ? mixLow(siblings.leadingValues + 1, low[i]!) : 0;
    }
    return childrenByParent;
  }

  /** An exception lacks the label of its site, so any may have been cut. */
  private mayBeCut(batch: EntryBatch, i: number): boolean {
    const scope = batch.scope(i);
    if (scope !== NOT_A_SCOPE) return this.mayHoldCuts.has(scope);
    return batch.threw(i) || this.namesOverBudget.has(batch.label(i).declaration?.qualifiedName);
  }

  /** It is a copy because hashing a batch for a second time must not change `laterChildren`. */
  private copyOfLaterChildren(scope: ScopeId): SiblingsHash {
    const later = this.laterChildren.get(scope);
    return later ? { ...later } : { high: 0, low: 0, leadingValues: 0, laterBatches: [] };
  }
}

function emptyBatchHashes(count: number): BatchHashes {
  return {
    high: new Int32Array(count),
    low: new Int32Array(count),
    name: new Int32Array(count),
    call: new Int32Array(count),
    firstChild: new Map(),
    nextSibling: new Int32Array(count),
    leftOut: new Set(),
  };
}

function outcomeCodeOf(batch: EntryBatch, i: number): number {
  if (batch.threw(i)) return OUTCOME_CODES.threw;
  return batch.endNs(i) === Infinity ? OUTCOME_CODES.unfinished : OUTCOME_CODES.returned;
}

/** The cursor of the batch that holds the child at `position`. */
export function cursorOfChild(batches: ChildBatch[], position: number): BatchCursor | undefined {
  const firstLater = firstWhere(batches.length, (i) => batches[i]!.firstPosition > position);
  return batches[firstLater - 1]?.cursor;
}
