// Sums up a trace's times in one pass, by label and by path of labels:
//
//   scopes                 call tree                       by label   calls  total  self
//   main      0-100        main       1 call,  100 ns      main       1      100    30
//     fetch  10-50           fetch    2 calls,  80 ns      fetch      2       80    70
//     fetch  20-60             parse  1 call,   10 ns      parse      1       10    10
//       parse  30-40         save     1 call,   20 ns      save       1       20    20
//     save   70-90
//
// Self time is the time that no child covers. The two calls of `fetch` overlap, and together they
// cover only 50 ns of `main`.
import type { Label } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import { NOT_A_SCOPE, ROOTS, type ScopeId } from '../../../common/model/ids';
import type { ScopeInfo, Trace } from '../../../common/model/trace';
import { IdSet } from '../id-set';
import { MAX_DEPTH } from './lanes';
import { CallNode, LabelTable, OTHER_LABELS, type LabelIndex, type LabelTotals } from './totals';

const MAX_NODES = 100_000;
const CACHE_SIZE = 1 << 16;

export class CallTree {
  readonly root = new CallNode(OTHER_LABELS, -1);
  readonly labels = new LabelTable();
  /** Counts the scopes that get no node, because they are too deep or there are too many nodes. */
  readonly overflow = new CallNode(OTHER_LABELS, MAX_DEPTH);
  private nodeCount = 0;
  private readonly unreachable = new IdSet();

  // A scope needs a few facts about its parent, and there are too many scopes to keep them all. So
  // these arrays are a cache, indexed by `scope % CACHE_SIZE`. On a miss, the trace is asked again.
  private readonly cachedScopes = new Float64Array(CACHE_SIZE);
  private readonly nodes = Array<CallNode>(CACHE_SIZE).fill(this.root);
  private readonly ownLabels = new Uint32Array(CACHE_SIZE);
  /** The function that the scope is or is in. A binding's or a branch's self time goes to that. */
  private readonly functionLabels = new Uint32Array(CACHE_SIZE);
  private readonly endsNs = new Float64Array(CACHE_SIZE);
  /** The time up to which the scope's children have been taken off its self time. */
  private readonly coveredUntilNs = new Float64Array(CACHE_SIZE);

  /** Unfinished scopes are taken to end at `traceEndNs`. */
  constructor(
    private readonly trace: Trace,
    private readonly traceEndNs: number,
  ) {}

  /** Whether a scope is not part of the tree. Its batch must have been collected. */
  isUnreachable(scope: ScopeId): boolean {
    return this.unreachable.has(scope);
  }

  /** Like the next two methods, this returns nothing for `ROOTS` and for an unreachable scope. */
  nodeOf(scope: ScopeId): CallNode | undefined {
    if (scope === ROOTS || !this.ensureCached(scope)) return undefined;
    return this.nodes[scope % CACHE_SIZE];
  }

  /** The totals for the scope's own label. */
  totalsOf(scope: ScopeId): LabelTotals | undefined {
    if (scope === ROOTS || !this.ensureCached(scope)) return undefined;
    return this.labels.totals[this.ownLabels[scope % CACHE_SIZE]!];
  }

  /** The totals for the function that the scope is a call of, or is a part of. */
  functionTotalsOf(scope: ScopeId): LabelTotals | undefined {
    if (scope === ROOTS || !this.ensureCached(scope)) return undefined;
    return this.cachedFunctionTotals(scope);
  }

  collect(batch: EntryBatch): void {
    for (let i = 0; i < batch.count; i++) {
      const scope = batch.scope(i);
      if (scope === NOT_A_SCOPE) continue;
      const parent = batch.parent(i);
      if (batch.isInTree(i) && this.ensureCached(parent)) this.addScope(batch, i, scope, parent);
      else this.unreachable.add(scope);
    }
  }

  private addScope(batch: EntryBatch, i: number, scope: ScopeId, parent: ScopeId): void {
    const fromNs = batch.startNs(i);
    const toNs = Math.max(fromNs, this.finiteEndNs(batch.endNs(i)));
    const durationNs = toNs - fromNs;
    const threw = batch.threw(i);
    // This comes first, because caching the scope may evict its parent.
    if (parent !== ROOTS) this.subtractFromSelfTime(parent, fromNs, toNs);
    const totals = this.cache(scope, parent, batch.label(i), toNs);
    this.cachedFunctionTotals(scope).selfNs += durationNs;

    const node = this.nodes[scope % CACHE_SIZE]!;
    node.countCall(scope, durationNs);
    node.totalNs += durationNs;
    node.threw ||= threw;

    totals.countCall(scope, durationNs);
    if (threw) totals.threw++;
    if (node === this.overflow) {
      // Without a path, an overlap with an earlier scope of this label is taken for recursion.
      totals.totalNs += Math.max(0, toNs - Math.max(fromNs, totals.latestEndNs));
    } else if (!node.isRecursive) {
      totals.totalNs += durationNs;
    }
    totals.latestEndNs = Math.max(totals.latestEndNs, toNs);
  }

  /**
   * Subtracts the part of a child's time that is within `parent` and that no sibling has covered.
   */
  private subtractFromSelfTime(parent: ScopeId, fromNs: number, toNs: number): void {
    const index = parent % CACHE_SIZE;
    const untilNs = Math.min(toNs, this.endsNs[index]!);
    const newlyCoveredNs = untilNs - Math.max(fromNs, this.coveredUntilNs[index]!);
    if (newlyCoveredNs <= 0) return;
    this.coveredUntilNs[index] = untilNs;
    this.cachedFunctionTotals(parent).selfNs -= newlyCoveredNs;
  }

  private cachedFunctionTotals(scope: ScopeId): LabelTotals {
    return this.labels.totals[this.functionLabels[scope % CACHE_SIZE]!]!;
  }

  /** Puts a scope in the cache, where its parent must be. Returns the totals for its label. */
  private cache(scope: ScopeId, parent: ScopeId, label: Label, endNs: number): LabelTotals {
    const labelIndex = this.labels.indexOf(label);
    const totals = this.labels.totals[labelIndex]!;
    const isFunction = label.isCall || parent === ROOTS;
    totals.isFunction ||= isFunction;

    const index = scope % CACHE_SIZE;
    const parentIndex = parent % CACHE_SIZE;
    const parentNode = parent === ROOTS ? this.root : this.nodes[parentIndex]!;
    this.cachedScopes[index] = scope;
    this.nodes[index] = this.childNodeOf(parentNode, labelIndex);
    this.ownLabels[index] = labelIndex;
    this.functionLabels[index] = isFunction ? labelIndex : this.functionLabels[parentIndex]!;
    this.endsNs[index] = endNs;
    this.coveredUntilNs[index] = -Infinity;
    return totals;
  }

  private needsCaching(scope: ScopeId): boolean {
    return scope !== ROOTS && this.cachedScopes[scope % CACHE_SIZE] !== scope;
  }

  /** Reads an evicted scope and its evicted ancestors again. Returns false if it is unreachable. */
  private ensureCached(scope: ScopeId): boolean {
    if (!this.needsCaching(scope)) return true;
    const evicted: (ScopeInfo & { id: ScopeId })[] = [];
    let current = scope;
    while (this.needsCaching(current)) {
      const info = this.unreachable.has(current) ? undefined : this.trace.scopeInfo(current);
      if (!info) return false;
      evicted.push({ id: current, ...info });
      current = info.parent;
    }
    for (const { id, parent, label, endNs } of evicted.reverse()) {
      this.cache(id, parent, label, this.finiteEndNs(endNs));
    }
    return true;
  }

  private childNodeOf(parent: CallNode, labelIndex: LabelIndex): CallNode {
    const known = parent.children?.get(labelIndex);
    if (known) return known;
    const depth = parent.depth + 1;
    if (depth >= MAX_DEPTH || this.nodeCount >= MAX_NODES) return this.overflow;
    const child = new CallNode(labelIndex, depth, parent);
    parent.children ??= new Map();
    parent.children.set(labelIndex, child);
    this.nodeCount++;
    return child;
  }

  private finiteEndNs(endNs: number): number {
    return endNs === Infinity ? this.traceEndNs : endNs;
  }
}
