// Two runs, merged into one tree. A scope is aligned with its counterpart when it is first needed.
import { LRUCache } from 'lru-cache';
import { firstWhere } from '../../../common/model/binary-search';
import { idOfScope, type Change, type Entry } from '../../../common/model/entry';
import { ROOTS, type BatchCursor, type ScopeId } from '../../../common/model/ids';
import type { Pin } from '../../../common/model/protocol';
import { ScanFailure } from '../jobs/scan';
import { seatOf, type Seat } from '../search/next-match';
import type { Guard } from '../search/pattern';
import type { ViewedTrace } from '../viewed-trace';
import { align, type Keys, type Run } from './align';
import { Essence } from './normalizer';
import { Fingerprints, type Children } from './subtree-hashes';
import { valueChange } from './value-change';

export interface Alignment {
  oldList: ScopeId;
  list: ScopeId;
  runs: Run[];
  /** Of the merged children. */
  count: number;
  stretches: [old: Children['stretches'], next: Children['stretches']];
}

/** One of the merged children of a scope, with its position in each run that has it. */
export interface Slot {
  kind: Run['kind'];
  old?: number;
  new?: number;
}

/** A scope of the new run is aligned, or else all that is under it is the same, or inserted. */
type Relation = Alignment | 'same' | 'inserted';

export class Comparison {
  private readonly essence: Essence;
  private readonly prints: [old: Fingerprints, next: Fingerprints];
  /** By the scope of the new run that they lie in. */
  private readonly pins = new Map<ScopeId, [number, number][]>();
  private readonly pinned = new Set<ScopeId>();
  private readonly relations = new LRUCache<ScopeId, Relation>({
    maxSize: 4e6,
    sizeCalculation: (one) => (typeof one === 'string' ? 20 : 40 + Math.min(one.runs.length, 1e6)),
  });

  /** Throws `ScanFailure` if `ignore` or `pins` are not valid. */
  constructor(
    readonly old: ViewedTrace,
    readonly next: ViewedTrace,
    { ignore = '', pins = [] }: { ignore?: string; pins?: Pin[] },
    guard: Guard,
  ) {
    const hasLinesInNames = [old, next].some(({ run }) => run.format === 'ppx_minidebug');
    this.essence = new Essence(ignore, guard, hasLinesInNames);
    this.prints = [new Fingerprints(old, this.essence), new Fingerprints(next, this.essence)];
    for (const pin of pins) this.addPin(pin);
  }

  /** Must run to its end before anything else is asked. Yields how far it has come. */
  *read(): Generator<number> {
    for (const [i, prints] of this.prints.entries()) {
      for (const share of prints.read()) yield (i + share) / 2;
    }
  }

  relationOf(scope: ScopeId): Relation {
    const way: [ScopeId, Seat][] = [];
    let relation = this.relations.get(scope);
    for (let at = scope; !relation; relation = this.relations.get(at)) {
      const seat = at === ROOTS ? undefined : seatOf(this.next, at);
      if (!seat) {
        relation = at === ROOTS ? this.align(ROOTS, ROOTS) : 'same';
        this.relations.set(at, relation);
        break;
      }
      way.push([at, seat]);
      at = seat.list;
    }
    for (const [at, { position }] of way.reverse()) {
      if (typeof relation !== 'string') relation = this.relationIn(relation, position, at);
      this.relations.set(at, relation);
    }
    return relation;
  }

  alignmentOf(scope: ScopeId): Alignment | undefined {
    const relation = this.relationOf(scope);
    return typeof relation === 'string' ? undefined : relation;
  }

  /** The entries of a slot. */
  entriesAt({ oldList, list }: Alignment, slot: Slot): { old?: Entry; new?: Entry } {
    return {
      old: slot.old === undefined ? undefined : this.old.children(oldList, slot.old, 1)[0],
      new: slot.new === undefined ? undefined : this.next.children(list, slot.new, 1)[0],
    };
  }

  /** For entries that are paired but not the same. */
  changeBetween(old: Entry, next: Entry): Change {
    if (next.role !== 'scope') {
      const [a, b] = [this.old.value(old.id ?? 0), this.next.value(next.id ?? 0)];
      return valueChange(a, b, this.essence, [this.old.readable, this.next.readable]);
    }
    const { essence } = this;
    const isRenamed = essence.guarded(() => essence.ofName(old.name) !== essence.ofName(next.name));
    if (!isRenamed && this.alignmentOf(idOfScope(next))?.runs.some(({ kind }) => kind !== 'same')) {
      return { kind: 'holds' };
    }
    const [from, to] = isRenamed ? [old.name, next.name] : [old.outcome, next.outcome];
    return {
      kind: 'changed',
      parts: [{ path: '', old: from ?? '', new: to ?? '' }],
      hasMore: false,
    };
  }

  private relationIn(parent: Alignment, position: number, scope: ScopeId): Relation {
    const slot = slotAt(parent, mergedPosition(parent, position));
    if (slot.kind !== 'paired') return slot.kind === 'inserted' ? slot.kind : 'same';
    const cursorIn = (stretches: Children['stretches'], at: number): number | undefined =>
      stretches[firstWhere(stretches.length, (i) => stretches[i]![0] > at) - 1]?.[1];
    const oldScope = this.old.childKeys(parent.oldList, slot.old!, 1)[0]?.scope;
    if (!oldScope) return 'inserted';
    const [old, next] = parent.stretches;
    return this.align(oldScope, scope, cursorIn(old, slot.old!), cursorIn(next, position));
  }

  private align(
    oldList: ScopeId,
    list: ScopeId,
    oldCursor?: number,
    cursor?: BatchCursor,
  ): Alignment {
    const old = this.prints[0].childrenOf(oldList, oldCursor);
    const next = this.prints[1].childrenOf(list, cursor);
    if (this.pinned.has(list)) this.likenResults(oldList, list, old.keys, next.keys);
    const runs = align(old.keys, next.keys, this.pins.get(list) ?? []);
    const count = runs.reduce((sum, run) => sum + run.count, 0);
    return { oldList, list, runs, count, stretches: [old.stretches, next.stretches] };
  }

  /** A result has the name of its scope, and the scopes of a pin may have different ones. */
  private likenResults(oldList: ScopeId, list: ScopeId, oldKeys: Keys, keys: Keys): void {
    const [old, next] = [this.old.results(oldList, 2), this.next.results(list, 2)];
    if (old.length !== 1 || next.length !== 1) return;
    const [a, b] = [old[0]!, next[0]!];
    const isSame =
      this.old.value(a.entry.id ?? 0)?.text() === this.next.value(b.entry.id ?? 0)?.text();
    for (const level of isSame ? [0, 1, 2] : [1, 2])
      oldKeys[level]![a.position] = keys[level]![b.position]!;
  }

  /** Pinning two scopes pins the scopes above them too. */
  private addPin([oldScope, scope]: Pin): void {
    const refuse = (why: string): never => {
      throw new ScanFailure(`#${oldScope} of the old run cannot be pinned to #${scope}: ${why}.`);
    };
    if (!this.old.scopeFacts(oldScope)) refuse(`the old run has no scope #${oldScope}`);
    if (!this.next.scopeFacts(scope)) refuse(`the new run has no scope #${scope}`);
    for (let [a, b] = [oldScope, scope]; a !== ROOTS || b !== ROOTS;) {
      const [old, next] = [seatOf(this.old, a), seatOf(this.next, b)];
      if (!old || !next) return refuse('they lie at different depths');
      const others = this.pins.get(next.list) ?? [];
      const order = ([i, j]: [number, number]): number[] => [
        Math.sign(i - old.position),
        Math.sign(j - next.position),
      ];
      if (others.map(order).some(([i, j]) => i !== j)) refuse('that would cross another pin');
      if (!others.some(([i]) => i === old.position)) others.push([old.position, next.position]);
      this.pins.set(
        next.list,
        others.sort(([i], [j]) => i - j),
      );
      this.pinned.add(b);
      [a, b] = [old.list, next.list];
    }
  }
}

/** The index of the run that holds a merged position. */
export function runIndexAt({ runs }: Alignment, at: number): number {
  return firstWhere(runs.length, (i) => runs[i]!.at + runs[i]!.count > at);
}

export function slotAt(alignment: Alignment, at: number): Slot {
  const run = alignment.runs[runIndexAt(alignment, at)];
  if (!run) return { kind: 'same' };
  const { kind } = run;
  return {
    kind,
    old: kind === 'inserted' ? undefined : run.old + at - run.at,
    new: kind === 'deleted' ? undefined : run.new + at - run.at,
  };
}

/** Of the child that has `position` in the new run. */
export function mergedPosition({ runs, count }: Alignment, position: number): number {
  const endOf = (run: Run): number => run.new + (run.kind === 'deleted' ? 0 : run.count);
  const run = runs[firstWhere(runs.length, (i) => endOf(runs[i]!) > position)];
  return run ? run.at + position - run.new : count;
}
