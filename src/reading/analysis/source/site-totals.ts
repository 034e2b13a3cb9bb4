// What one pass over a trace learns about each place in the source.
import { firstWhere } from '../../../common/model/binary-search';
import type { Label } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { BatchCursor, ScopeId } from '../../../common/model/ids';
import type { Location } from '../../../common/model/location';
import type { Trace } from '../../../common/model/trace';
import { CallTree, type LabelTotals } from '../profile/call-tree';
import { latestIn } from '../profile/profile';
import type { Collector } from '../jobs/scan';

const MAX_SITES = 50_000;
/** This many of a site's first values are kept, and as many of its last. */
const SAMPLES = 8;

/** The values that one name took. */
export class ValueSite {
  count = 0;
  /** Pairs of a scope and an entry's id. */
  private readonly kept: number[] = [];

  constructor(
    readonly label: Label,
    readonly location: Location,
    /** The function that the name belongs to. */
    readonly owner: Location | undefined,
  ) {}

  add(scope: ScopeId, id: number): void {
    const at = 2 * (this.count < SAMPLES ? this.count : SAMPLES + (this.count % SAMPLES));
    this.kept[at] = scope;
    this.kept[at + 1] = id;
    this.count++;
  }

  get samples(): { scope: ScopeId; id: number }[] {
    const { kept } = this;
    const pairs = Array.from({ length: kept.length / 2 }, (_, i) => ({
      scope: kept[2 * i]!,
      id: kept[2 * i + 1]!,
    }));
    return pairs.sort((a, b) => a.id - b.id);
  }
}

export class SiteTotals implements Collector {
  readonly values = new Map<Label['key'], ValueSite>();
  private readonly calls: CallTree;
  /** For each function, the batches that have calls of it, and the last call in each. */
  private readonly batches = new Map<LabelTotals, { cursors: number[]; lastCalls: ScopeId[] }>();

  constructor(private readonly trace: Trace) {
    this.calls = new CallTree(trace, latestIn(trace.scan(trace.lastCursor()), 0));
  }

  get functions(): LabelTotals[] {
    return [...this.batches.keys()];
  }

  take(batch: EntryBatch, cursor: BatchCursor): void {
    this.calls.take(batch);
    for (let i = 0; i < batch.count; i++) {
      if (batch.scope(i) === 0) this.takeValue(batch, i);
      else if (batch.label(i).isCall) this.takeCall(batch.scope(i), cursor);
    }
  }

  /** The call of a function that began next after the scope `from`, or last before it. */
  callNear(key: Label['key'], from: ScopeId, step: 1 | -1): ScopeId | undefined {
    const totals = this.functions.find(({ label }) => label.key === key);
    const { cursors = [], lastCalls = [] } = (totals && this.batches.get(totals)) ?? {};
    const at = firstWhere(cursors.length, (i) => lastCalls[i]! >= from + Math.max(0, step));
    const batch = at < cursors.length ? this.trace.scan(cursors[at]!) : undefined;
    const scopes = Array.from({ length: batch?.count ?? 0 }, (_, i) =>
      batch!.label(i).key === key ? batch!.scope(i) : 0,
    ).filter((scope) => scope > 0 && !this.calls.isLost(scope));
    return step > 0
      ? scopes.find((scope) => scope > from)
      : (scopes.findLast((scope) => scope < from) ?? lastCalls[at - 1]);
  }

  private takeCall(scope: ScopeId, cursor: BatchCursor): void {
    const totals = this.calls.labelOf(scope);
    if (!totals) return;
    let found = this.batches.get(totals);
    if (!found) this.batches.set(totals, (found = { cursors: [], lastCalls: [] }));
    if (found.cursors.at(-1) !== cursor) found.cursors.push(cursor);
    found.lastCalls[found.cursors.length - 1] = scope;
  }

  private takeValue(batch: EntryBatch, i: number): void {
    const [label, parent] = [batch.label(i), batch.parent(i)];
    const holder = this.calls.labelOf(parent)?.label;
    if (!label.name || !batch.isInTree(i) || (parent > 0 && !holder)) return;
    if (batch.threw(i)) {
      // Where scopes do not say that they threw, the exception speaks for its function.
      if (this.trace.run.format !== 'typetrace' && holder) this.calls.ownerOf(parent)!.threw++;
      return;
    }
    // ppx_minidebug's values have no place of their own.
    const key = label.location ? label.key : `${label.key} ${holder?.key}`;
    let site = this.values.get(key);
    const location = label.location ?? holder?.location;
    if (!site && location && this.values.size < MAX_SITES) {
      const owner = this.calls.ownerOf(parent)?.label;
      const isInside = owner?.isCall && owner.name !== label.name;
      this.values.set(
        key,
        (site = new ValueSite(label, location, isInside ? owner.location : undefined)),
      );
    }
    site?.add(parent, batch.id(i));
  }
}
