import type { ChildKey, Label } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import { ROOTS, type ScopeId } from '../../../common/model/ids';
import type { Trace } from '../../../common/model/trace';
import { IdSet } from '../id-set';

/** Some entries of a trace, and the scopes on the way to them. */
export class Marks {
  count = 0;
  /** The scopes that have a marked entry under them. */
  readonly below = new IdSet();
  /** Those of them whose path is highlighted. */
  readonly lit: IdSet;
  private readonly scopes = new IdSet();
  private readonly values = new IdSet();
  /** Scopes that no path from the roots leads to. */
  private readonly lost = new IdSet();

  constructor(
    private readonly trace: Trace,
    private readonly isQuiet?: (label: Label) => boolean,
  ) {
    this.lit = isQuiet ? new IdSet() : this.below;
  }

  has({ scope, id }: ChildKey): boolean {
    return scope > 0 ? this.scopes.has(scope) : this.values.has(id);
  }

  add(batch: EntryBatch, i: number): void {
    const parent = batch.parent(i);
    if (!batch.isInTree(i) || !this.markPathTo(parent, batch)) return;
    if (batch.scope(i) > 0) this.scopes.add(batch.scope(i));
    else this.values.add(batch.id(i));
    this.count++;
    if (this.isQuiet) this.lightPathTo(parent, this.isQuiet);
  }

  private markPathTo(scope: ScopeId, batch: EntryBatch): boolean {
    if (scope === ROOTS || this.below.has(scope)) return true;
    const path: ScopeId[] = [];
    let at: ScopeId | undefined = scope;
    while (at !== undefined && at !== ROOTS && !this.below.has(at)) {
      path.push(at);
      at = this.lost.has(at) ? undefined : this.parentOf(at, batch);
    }
    for (const step of path) (at === undefined ? this.lost : this.below).add(step);
    return at !== undefined;
  }

  private parentOf(scope: ScopeId, batch: EntryBatch): ScopeId | undefined {
    const i = batch.indexOf(scope);
    if (i < 0) return this.trace.scopeFacts(scope)?.parent;
    return batch.isInTree(i) ? batch.parent(i) : undefined;
  }

  private lightPathTo(scope: ScopeId, isQuiet: (label: Label) => boolean): void {
    for (let at = scope; at !== ROOTS && !this.lit.has(at);) {
      const facts = this.trace.scopeFacts(at);
      if (!facts || isQuiet(facts.label)) return;
      this.lit.add(at);
      at = facts.parent;
    }
  }
}
