import type { ChildKey, Label } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import { NOT_A_SCOPE, ROOTS, type ScopeId } from '../../../common/model/ids';
import type { Trace } from '../../../common/model/trace';
import { isScopeAt } from '../entries';
import { IdSet } from '../id-set';

/**
 * The entries that a search has matched, and the scopes above them. It takes about a bit for each
 * entry, so that even a search that matches everything fits in memory.
 */
export class MatchSet {
  count = 0;
  /** The scopes that have a match under them. */
  readonly ancestors = new IdSet();
  /** The ancestors that are highlighted. A quiet scope and the scopes above it are not. */
  readonly highlighted: IdSet;
  private readonly matchedScopes = new IdSet();
  private readonly matchedValues = new IdSet();
  /** Scopes that are not part of the tree, such as those under a discarded scope. */
  private readonly unreachable = new IdSet();

  /** `isQuiet` tests a scope against the query's `quietPath`. */
  constructor(
    private readonly trace: Trace,
    private readonly isQuiet?: (label: Label) => boolean,
  ) {
    this.highlighted = isQuiet ? new IdSet() : this.ancestors;
  }

  has({ scope, id }: ChildKey): boolean {
    return scope === NOT_A_SCOPE ? this.matchedValues.has(id) : this.matchedScopes.has(scope);
  }

  /** Whether the entry is a match, or has a match under it. */
  hasAtOrUnder(key: ChildKey): boolean {
    return this.has(key) || this.ancestors.has(key.scope);
  }

  /** Does nothing for an entry that is not part of the tree. */
  add(batch: EntryBatch, i: number): void {
    if (!batch.isInTree(i)) return;
    const parent = batch.parent(i);
    const isReachable = this.addAncestors(parent, batch);
    if (!isReachable) return;
    if (isScopeAt(batch, i)) this.matchedScopes.add(batch.scope(i));
    else this.matchedValues.add(batch.id(i));
    this.count++;
    if (this.isQuiet) this.highlightUpFrom(parent, this.isQuiet);
  }

  /** Adds `scope` and the scopes above it. Returns false instead if `scope` is unreachable. */
  private addAncestors(scope: ScopeId, batch: EntryBatch): boolean {
    if (scope === ROOTS || this.ancestors.has(scope)) return true;
    const path: ScopeId[] = [];
    let current: ScopeId | undefined = scope;
    while (current !== undefined && current !== ROOTS && !this.ancestors.has(current)) {
      path.push(current);
      current = this.unreachable.has(current) ? undefined : this.parentOf(current, batch);
    }
    const isReachable = current !== undefined;
    const set = isReachable ? this.ancestors : this.unreachable;
    for (const ancestor of path) set.add(ancestor);
    return isReachable;
  }

  /** Looks in the batch first, which is much cheaper than asking the trace. */
  private parentOf(scope: ScopeId, batch: EntryBatch): ScopeId | undefined {
    const i = batch.indexOf(scope);
    if (i < 0) return this.trace.scopeInfo(scope)?.parent;
    return batch.isInTree(i) ? batch.parent(i) : undefined;
  }

  private highlightUpFrom(scope: ScopeId, isQuiet: (label: Label) => boolean): void {
    let current = scope;
    while (current !== ROOTS && !this.highlighted.has(current)) {
      const info = this.trace.scopeInfo(current);
      if (!info || isQuiet(info.label)) return;
      this.highlighted.add(current);
      current = info.parent;
    }
  }
}
