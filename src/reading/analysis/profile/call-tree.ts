import type { Label } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import { ROOTS, type ScopeId } from '../../../common/model/ids';
import type { Trace } from '../../../common/model/trace';
import { IdSet } from '../id-set';
import { MAX_DEPTH } from './lanes';

const MAX_LABELS = 50_000;
const MAX_NODES = 100_000;
const RECENT = 1 << 16;

export class Totals {
  calls = 0;
  totalNs = 0;
  longestNs = -1;
  longestCall: ScopeId = 0;

  count(scope: ScopeId, ns: number): void {
    this.calls++;
    if (ns <= this.longestNs) return;
    this.longestNs = ns;
    this.longestCall = scope;
  }
}

/** All the scopes from one place in the source. `totalNs` leaves out those inside another. */
export class LabelTotals extends Totals {
  selfNs = 0;
  threw = 0;
  coveredUntilNs = -Infinity;
  /** Whether it gets a row in the table of functions. */
  isOwner = false;

  constructor(readonly label: Label) {
    super();
  }
}

/** All the scopes that the same labels lead to. */
export class CallNode extends Totals {
  children: Map<number, CallNode> | undefined;
  threw = false;
  /** Whether a node above has the same label. */
  readonly isRecursive: boolean = false;

  constructor(
    readonly label: number,
    readonly depth: number,
    readonly parent?: CallNode,
  ) {
    super();
    for (let above = parent; above?.parent; above = above.parent) {
      if (above.label === label) this.isRecursive = true;
    }
  }
}

export class Labels {
  readonly all = [new LabelTotals({ key: '', name: '(others)', isCall: true })];
  private readonly indices = new Map<Label['key'], number>();

  indexOf(label: Label): number {
    let index = this.indices.get(label.key);
    if (index === undefined && this.all.length < MAX_LABELS) {
      this.indices.set(label.key, (index = this.all.push(new LabelTotals(label)) - 1));
    }
    return index ?? 0;
  }
}

/** Merges calls by their path, and sums times by function. */
export class CallTree {
  readonly root = new CallNode(0, -1);
  readonly labels = new Labels();
  /** Takes the scopes that are too deep, or come when there are too many nodes. */
  readonly overflow = new CallNode(0, MAX_DEPTH);
  private nodeCount = 0;
  private readonly lost = new IdSet();
  // What the children of recent scopes need of them, by the low bits of their ids.
  private readonly ids = new Float64Array(RECENT);
  private readonly nodes = Array<CallNode>(RECENT).fill(this.root);
  /** The function whose self time a scope counts in: bindings and branches have none of their own. */
  private readonly owners = new Uint32Array(RECENT);
  private readonly ownLabels = new Uint32Array(RECENT);
  private readonly endsNs = new Float64Array(RECENT);
  private readonly coveredUntilNs = new Float64Array(RECENT);

  /** Unfinished scopes are taken to end at `lastNs`. */
  constructor(
    private readonly trace: Trace,
    private readonly lastNs: number,
  ) {}

  /** Whether no path from the roots leads to a scope that has been taken. */
  isLost(scope: ScopeId): boolean {
    return this.lost.has(scope);
  }

  nodeOf(scope: ScopeId): CallNode | undefined {
    return scope !== ROOTS && this.recall(scope) ? this.nodes[scope % RECENT] : undefined;
  }

  /** Missing for the roots, and for a scope that is lost. */
  labelOf(scope: ScopeId): LabelTotals | undefined {
    if (scope === ROOTS || !this.recall(scope)) return undefined;
    return this.labels.all[this.ownLabels[scope % RECENT]!];
  }

  /** That of the function that a scope is, or is a part of. */
  ownerOf(scope: ScopeId): LabelTotals | undefined {
    return this.labelOf(scope) && this.labels.all[this.owners[scope % RECENT]!];
  }

  take(batch: EntryBatch): void {
    for (let i = 0; i < batch.count; i++) {
      const [scope, parent] = [batch.scope(i), batch.parent(i)];
      if (scope === 0) continue;
      if (!batch.isInTree(i) || !this.recall(parent)) {
        this.lost.add(scope);
        continue;
      }
      const fromNs = batch.startNs(i);
      const toNs = Math.max(fromNs, this.endOf(batch.endNs(i)));
      if (parent !== ROOTS) this.takeFromParent(parent % RECENT, fromNs, toNs);
      const label = this.remember(scope, parent, batch.label(i), toNs);
      const node = this.nodes[scope % RECENT]!;
      node.count(scope, toNs - fromNs);
      node.totalNs += toNs - fromNs;
      node.threw ||= batch.threw(i);
      label.count(scope, toNs - fromNs);
      if (batch.threw(i)) label.threw++;
      // Where the path is not kept, a scope that overlaps an earlier one is taken to be inside it.
      const ownFromNs = node === this.overflow ? Math.max(fromNs, label.coveredUntilNs) : fromNs;
      if (!node.isRecursive) label.totalNs += Math.max(0, toNs - ownFromNs);
      label.coveredUntilNs = Math.max(label.coveredUntilNs, toNs);
      this.labels.all[this.owners[scope % RECENT]!]!.selfNs += toNs - fromNs;
    }
  }

  /** Children that overlap take their time from the parent's own only once. */
  private takeFromParent(at: number, fromNs: number, toNs: number): void {
    const untilNs = Math.min(toNs, this.endsNs[at]!);
    const ns = untilNs - Math.max(fromNs, this.coveredUntilNs[at]!);
    if (ns <= 0) return;
    this.coveredUntilNs[at] = untilNs;
    this.labels.all[this.owners[at]!]!.selfNs -= ns;
  }

  /** `parent` must be among the recent scopes. */
  private remember(scope: ScopeId, parent: ScopeId, label: Label, endNs: number): LabelTotals {
    const index = this.labels.indexOf(label);
    const totals = this.labels.all[index]!;
    const [at, isOwner] = [scope % RECENT, label.isCall || parent === ROOTS];
    totals.isOwner ||= isOwner;
    this.owners[at] = isOwner ? index : this.owners[parent % RECENT]!;
    this.nodes[at] = this.childOf(
      parent === ROOTS ? this.root : this.nodes[parent % RECENT]!,
      index,
    );
    this.ids[at] = scope;
    this.ownLabels[at] = index;
    this.endsNs[at] = endNs;
    this.coveredUntilNs[at] = -Infinity;
    return totals;
  }

  /** Brings a scope back among the recent ones. False if it is lost. */
  private recall(scope: ScopeId): boolean {
    if (scope === ROOTS || this.ids[scope % RECENT] === scope) return true;
    const way = [];
    for (let at = scope; at !== ROOTS && this.ids[at % RECENT] !== at;) {
      const facts = this.lost.has(at) ? undefined : this.trace.scopeFacts(at);
      if (!facts) return false;
      way.push({ scope: at, ...facts });
      at = facts.parent;
    }
    for (const one of way.reverse())
      this.remember(one.scope, one.parent, one.label, this.endOf(one.endNs));
    return true;
  }

  private childOf(node: CallNode, label: number): CallNode {
    let child = node.children?.get(label);
    if (!child && node.depth + 1 < MAX_DEPTH && this.nodeCount < MAX_NODES) {
      (node.children ??= new Map()).set(label, (child = new CallNode(label, node.depth + 1, node)));
      this.nodeCount++;
    }
    return child ?? this.overflow;
  }

  private endOf(endNs: number): number {
    return endNs === Infinity ? this.lastNs : endNs;
  }
}
