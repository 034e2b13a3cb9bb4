// A comparison of two runs. It first hashes every subtree of both (subtree-hashes.ts). After that,
// the children of a scope are aligned (align.ts) only when something asks about that scope.
import { LRUCache } from 'lru-cache';
import { idOfScope, type Change, type Entry } from '../../../common/model/entry';
import { NOT_A_SCOPE, ROOTS, type BatchCursor, type ScopeId } from '../../../common/model/ids';
import type { Pin } from '../../../common/model/protocol';
import { plural } from '../../../common/model/text';
import type { Trace } from '../../../common/model/trace';
import type { Value } from '../../../common/model/value';
import { childAt, childKeyAt, NO_ENTRY_ID, refOfScope, soleResultOf } from '../child-ref';
import type { TimeLimit } from '../time-limit';
import type { ViewedTrace } from '../viewed-trace';
import { align, alignLeavingOut } from './align';
import { alignedChildAt, toMergedPosition, type AlignedChild, type Alignment } from './alignment';
import { BlindSpots } from './blind-spots';
import { leftOutKindsOf } from './left-out';
import { Normalizer } from './normalizer';
import { spansFormats } from './older-format';
import { Pins } from './pins';
import { withoutExcused, type AlignedSegment } from './segments';
import { cursorOfChild, SubtreeHashes, type ChildHashes } from './subtree-hashes';
import { valueChange, type ValueChange } from './value-change';

// The cache of relations is measured in segments.
const RELATION_CACHE_SIZE = 4e6;
const SIZE_OF_UNALIGNED = 20;
const SIZE_OF_EMPTY_ALIGNMENT = 40;
/** A huge alignment counts as only this large, since the cache would otherwise refuse it. */
const MAX_COUNTED_SEGMENTS = 1e6;

/**
 * How the children of a scope of the new run relate to the old run. They need no alignment if the
 * scope's whole subtree is the same in both runs, or is only in the new run.
 */
type Relation = Alignment | 'same' | 'inserted';

export class Comparison {
  private readonly normalizer: Normalizer;
  private readonly oldHashes: SubtreeHashes;
  private readonly newHashes: SubtreeHashes;
  private readonly pins: Pins;
  private readonly hasBlindSpots: boolean;
  /** Is set once they have all been found. */
  private blindSpots: BlindSpots | undefined;
  private readonly relations = new LRUCache<ScopeId, Relation>({
    maxSize: RELATION_CACHE_SIZE,
    sizeCalculation: sizeOfRelation,
  });

  /** Throws `ScanFailure` if `ignore` or `pins` are not valid. */
  constructor(
    readonly oldTrace: ViewedTrace,
    readonly newTrace: ViewedTrace,
    { ignore = '', pins = [] }: { ignore?: string; pins?: Pin[] },
    timeLimit: TimeLimit,
  ) {
    const hasLinesInNames = [oldTrace, newTrace].some(({ run }) => run.format === 'ppx_minidebug');
    const options = {
      ignore,
      hasLinesInNames,
      spansFormats: spansFormats(oldTrace.run, newTrace.run),
      leftOut: leftOutKindsOf(oldTrace.run, newTrace.run),
    };
    this.normalizer = new Normalizer(options, timeLimit);
    this.hasBlindSpots =
      options.spansFormats || [oldTrace, newTrace].some(({ run }) => run.overBudget?.length);
    this.oldHashes = new SubtreeHashes(oldTrace, this.normalizer);
    this.newHashes = new SubtreeHashes(newTrace, this.normalizer);
    this.pins = new Pins(oldTrace, newTrace, pins);
  }

  /** Must run to its end before any other method is called. Yields its progress, from 0 to 1. */
  *read(): Generator<number> {
    for (const share of this.oldHashes.read()) yield share / 2;
    for (const share of this.newHashes.read()) yield (1 + share) / 2;
    if (!this.hasBlindSpots) return;
    const { normalizer, oldHashes, newHashes } = this;
    const blindSpots = new BlindSpots(
      this,
      (oldScope, newScope) =>
        normalizer.spansFormats ||
        oldHashes.mayHoldCuts.has(oldScope) ||
        newHashes.mayHoldCuts.has(newScope),
    );
    const search = blindSpots.find();
    while (!search.next().done) yield 1;
    this.blindSpots = blindSpots;
    this.relations.clear();
  }

  /** Sentences that say what could not be compared. */
  get notes(): string[] {
    const { leftOut } = this.normalizer;
    const notes = leftOut ? [leftOut.note] : [];
    const count = this.blindSpots?.count;
    if (count) {
      const values = plural(count, 'value is', 'values are');
      notes.push(
        `${values} alike as far as both runs recorded, but may differ in what one has left out.`,
      );
    }
    return notes;
  }

  /**
   * A scope's relation follows from its parent's, so this works down from the nearest that is
   * known.
   */
  relationOf(scope: ScopeId): Relation {
    const unknown: { id: ScopeId; position: number }[] = [];
    let current = scope;
    let relation = this.relations.get(current);
    while (!relation) {
      const ref = current === ROOTS ? undefined : refOfScope(this.newTrace, current);
      if (ref) {
        unknown.push({ id: current, position: ref.position });
        current = ref.list;
        relation = this.relations.get(current);
      } else {
        relation =
          current === ROOTS ? this.alignChildren({ scope: ROOTS }, { scope: ROOTS }) : 'same';
        this.relations.set(current, relation);
      }
    }
    for (const { id, position } of unknown.reverse()) {
      // `same` and `inserted` hold for everything under a scope.
      if (typeof relation !== 'string') relation = this.relationOfChild(relation, position, id);
      this.relations.set(id, relation);
    }
    return relation;
  }

  alignmentOf(scope: ScopeId): Alignment | undefined {
    const relation = this.relationOf(scope);
    return typeof relation === 'string' ? undefined : relation;
  }

  entriesOf({ oldList, list }: Alignment, child: AlignedChild): EntryPair {
    return {
      old: child.old === undefined ? undefined : childAt(this.oldTrace, oldList, child.old),
      new: child.new === undefined ? undefined : childAt(this.newTrace, list, child.new),
    };
  }

  /** Describes how two entries differ. They must be `paired`. */
  changeBetween(oldEntry: Entry, newEntry: Entry): Change {
    if (newEntry.role !== 'scope') return this.valueChangeBetween(oldEntry, newEntry);
    if (this.isRenamed(oldEntry, newEntry)) return wholeChange(oldEntry.name, newEntry.name);
    const segments = this.alignmentOf(idOfScope(newEntry))?.segments ?? [];
    if (segments.some(({ kind }) => kind !== 'same')) return { kind: 'holds' };
    // The names and the children are the same, which leaves only how the scopes ended.
    return wholeChange(oldEntry.outcome ?? '', newEntry.outcome ?? '');
  }

  isRenamed(oldEntry: Entry, newEntry: Entry): boolean {
    const { normalizer } = this;
    return normalizer.withTimeLimit(
      () => normalizer.normalizeName(oldEntry.name) !== normalizer.normalizeName(newEntry.name),
    );
  }

  /** The entries must not be scopes. */
  differOnlyInBlindSpots(oldEntry: Entry, newEntry: Entry): boolean {
    return this.valueChangeBetween(oldEntry, newEntry).parts.length === 0;
  }

  private valueChangeBetween(oldEntry: Entry, newEntry: Entry): ValueChange {
    const { oldTrace, newTrace, normalizer, hasBlindSpots } = this;
    const change = valueChange(valueOf(oldTrace, oldEntry), valueOf(newTrace, newEntry), {
      normalizer,
      hasBlindSpots,
      isOutput: newEntry.role === 'output',
      readableOld: oldTrace.readable,
      readableNew: newTrace.readable,
    });
    const [old, now] = [oldEntry, newEntry].map(({ write }) => String(write?.skipped ?? 0));
    if (old === now) return change;
    const parts = change.parts.filter((part) => part.old !== part.new);
    return { ...change, parts: [...parts, { path: ' (writes not kept)', old: old!, new: now! }] };
  }

  /** `scope` is the child at `position` in the new run. */
  private relationOfChild(parent: Alignment, position: number, scope: ScopeId): Relation {
    const child = alignedChildAt(parent, toMergedPosition(parent, position));
    if (child.kind === 'inserted') return 'inserted';
    if (child.kind !== 'paired') return 'same';
    const oldPosition = child.old!;
    const oldScope = childKeyAt(this.oldTrace, parent.oldList, oldPosition)?.scope ?? NOT_A_SCOPE;
    if (oldScope === NOT_A_SCOPE) return 'inserted';
    return this.alignChildren(
      { scope: oldScope, cursor: cursorOfChild(parent.oldBatches, oldPosition) },
      { scope, cursor: cursorOfChild(parent.newBatches, position) },
    );
  }

  private alignChildren(inOldRun: ScopeInBatch, inNewRun: ScopeInBatch): Alignment {
    const oldList = inOldRun.scope;
    const list = inNewRun.scope;
    const oldChildren = this.oldHashes.childrenOf(oldList, inOldRun.cursor);
    const newChildren = this.newHashes.childrenOf(list, inNewRun.cursor);
    if (this.pins.has(list))
      this.matchUpResults(oldList, list, oldChildren.hashes, newChildren.hashes);
    const alignHashes = this.normalizer.leftOut ? alignLeavingOut : align;
    const withSegments = (segments: AlignedSegment[]): Alignment => ({
      oldList,
      list,
      segments,
      count: segments.reduce((sum, segment) => sum + segment.count, 0),
      oldBatches: oldChildren.batches,
      newBatches: newChildren.batches,
    });
    const segments = alignHashes(oldChildren.hashes, newChildren.hashes, this.pins.under(list));
    const alignment = withSegments(segments);
    const { blindSpots } = this;
    if (!blindSpots?.hasAnyUnder(list)) return alignment;
    return withSegments(withoutExcused(segments, (child) => blindSpots.excuses(alignment, child)));
  }

  /**
   * A result is named after its scope, and two pinned scopes may have different names. So that
   * their results are paired all the same, this gives the old result the hashes of the new result.
   */
  private matchUpResults(
    oldList: ScopeId,
    list: ScopeId,
    oldHashes: ChildHashes,
    newHashes: ChildHashes,
  ): void {
    const oldResult = soleResultOf(this.oldTrace, oldList);
    const newResult = soleResultOf(this.newTrace, list);
    if (!oldResult || !newResult) return;
    const copy = (level: keyof ChildHashes): void => {
      oldHashes[level][oldResult.position] = newHashes[level][newResult.position]!;
    };
    copy('name');
    copy('call');
    const oldText = valueOf(this.oldTrace, oldResult.entry)?.text();
    const newText = valueOf(this.newTrace, newResult.entry)?.text();
    if (oldText === newText) copy('subtree');
  }
}

/** What one merged child is in each run that has it. */
export interface EntryPair {
  old?: Entry;
  new?: Entry;
}

/** `cursor` is that of the batch that holds the scope's own entry. `ROOTS` has none. */
interface ScopeInBatch {
  scope: ScopeId;
  cursor?: BatchCursor;
}

function sizeOfRelation(relation: Relation): number {
  if (typeof relation === 'string') return SIZE_OF_UNALIGNED;
  return SIZE_OF_EMPTY_ALIGNMENT + Math.min(relation.segments.length, MAX_COUNTED_SEGMENTS);
}

function valueOf(trace: Trace, entry: Entry): Value | undefined {
  return trace.value(entry.id ?? NO_ENTRY_ID);
}

function wholeChange(oldText: string, newText: string): Change {
  return { kind: 'changed', parts: [{ path: '', old: oldText, new: newText }], hasMore: false };
}
