// What one pass over a trace learns about each site: a function's calls, and a name's values.
import { firstWhere } from '../../../common/model/binary-search';
import type { Label, Variable } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import { ROOTS, type BatchCursor, type EntryId, type ScopeId } from '../../../common/model/ids';
import { startOf, type Location } from '../../../common/model/location';
import type { Trace } from '../../../common/model/trace';
import { isNamed, isScopeAt } from '../entries';
import type { Collector } from '../jobs/scan';
import { CallTree } from '../profile/call-tree';
import { latestTimeInLastBatch } from '../profile/profile';
import type { LabelTotals } from '../profile/totals';
import { variableAt, variableKey } from '../variables';

const MAX_VALUE_SITES = 50_000;
/** This many of a site's first values are kept, and as many of its last. */
const SAMPLES_PER_END = 8;

/** The values of one name: those of a log or a result, or a variable's together with its writes. */
export class ValueSite {
  count = 0;
  // Two parallel arrays, so that adding a value makes no object. They have the first samples,
  // followed by a ring buffer of the latest.
  private readonly holders: ScopeId[] = [];
  private readonly ids: EntryId[] = [];

  constructor(
    readonly answersTo: (name: string) => boolean,
    readonly location: Location,
    /** The function in whose call the first value was recorded. */
    readonly functionLocation: Location | undefined,
    /** The first value came from a write, which may be in another function than the variable. */
    readonly isKnownFromWrite = false,
  ) {}

  add(holder: ScopeId, id: EntryId): void {
    const { count } = this;
    const index = count < SAMPLES_PER_END ? count : SAMPLES_PER_END + (count % SAMPLES_PER_END);
    this.holders[index] = holder;
    this.ids[index] = id;
    this.count++;
  }

  /** In order of execution. `holder` is the scope that holds the value. */
  get samples(): { holder: ScopeId; id: EntryId }[] {
    const samples = this.ids.map((id, i) => ({ holder: this.holders[i]!, id }));
    return samples.sort((a, b) => a.id - b.id);
  }
}

/** The batches that hold calls of one function, and the last such call in each batch. */
interface CallIndex {
  cursors: BatchCursor[];
  lastCalls: ScopeId[];
}

export class SiteTotals implements Collector {
  private readonly callTree: CallTree;
  private readonly callIndices = new Map<LabelTotals, CallIndex>();
  private readonly valueSitesByKey = new Map<Label['key'], ValueSite>();
  private readonly valueSitesByLabel = new Map<Label['key'], ValueSite[]>();

  constructor(private readonly trace: Trace) {
    this.callTree = new CallTree(trace, latestTimeInLastBatch(trace, 0));
  }

  get functions(): LabelTotals[] {
    return [...this.callIndices.keys()];
  }

  get valueSites(): ValueSite[] {
    return [...this.valueSitesByKey.values()];
  }

  collect(batch: EntryBatch, cursor: BatchCursor): void {
    this.callTree.collect(batch);
    for (let i = 0; i < batch.count; i++) {
      if (!isScopeAt(batch, i)) this.addValue(batch, i);
      else if (batch.label(i).isCall) this.addCall(batch.scope(i), cursor);
    }
  }

  /**
   * The function's first call that began after the scope `from`. By default, its very first call.
   */
  callAfter(labelKey: Label['key'], from: ScopeId = ROOTS): ScopeId | undefined {
    const { cursors, lastCalls } = this.callIndexOf(labelKey);
    const n = firstWhere(cursors.length, (i) => lastCalls[i]! > from);
    return this.callsInBatch(labelKey, cursors[n]).find((call) => call > from);
  }

  /**
   * The function's last call that began before the scope `from`. By default, its very last call.
   */
  callBefore(labelKey: Label['key'], from: ScopeId = Infinity): ScopeId | undefined {
    const { cursors, lastCalls } = this.callIndexOf(labelKey);
    const n = firstWhere(cursors.length, (i) => lastCalls[i]! >= from);
    const inSameBatch = this.callsInBatch(labelKey, cursors[n]).findLast((call) => call < from);
    return inSameBatch ?? lastCalls[n - 1];
  }

  private callIndexOf(labelKey: Label['key']): CallIndex {
    for (const [{ label }, index] of this.callIndices) {
      if (label.key === labelKey) return index;
    }
    return { cursors: [], lastCalls: [] };
  }

  private callsInBatch(labelKey: Label['key'], cursor: BatchCursor | undefined): ScopeId[] {
    const batch = cursor === undefined ? undefined : this.trace.scan(cursor);
    if (!batch) return [];
    const calls: ScopeId[] = [];
    for (let i = 0; i < batch.count; i++) {
      if (isScopeAt(batch, i) && batch.label(i).key === labelKey) calls.push(batch.scope(i));
    }
    return calls.filter((call) => !this.callTree.isUnreachable(call));
  }

  private addCall(call: ScopeId, cursor: BatchCursor): void {
    const totals = this.callTree.totalsOf(call);
    if (!totals) return;
    let index = this.callIndices.get(totals);
    if (!index) {
      index = { cursors: [], lastCalls: [] };
      this.callIndices.set(totals, index);
    }
    if (index.cursors.at(-1) !== cursor) index.cursors.push(cursor);
    index.lastCalls[index.cursors.length - 1] = call;
  }

  private addValue(batch: EntryBatch, i: number): void {
    const label = batch.label(i);
    const holder = batch.parent(i);
    const holderLabel = this.callTree.totalsOf(holder)?.label;
    const isReachable = batch.isInTree(i) && (holder === ROOTS || holderLabel !== undefined);
    if (!label.name || !isReachable) return;
    if (batch.threw(i)) {
      // ppx_minidebug does not record that a scope threw, so the exception counts for its function.
      const isUncounted = this.trace.run.format !== 'typetrace' && holder !== ROOTS;
      if (isUncounted) this.callTree.functionTotalsOf(holder)!.threw++;
      return;
    }
    // ppx_minidebug's values have no location. They take the location of their scope, so one name
    // is a separate site for each label of a scope that holds it.
    const key = label.location ? label.key : `${label.key} ${holderLabel?.key}`;
    let sites = this.valueSitesByLabel.get(key);
    if (!sites) {
      const location = label.location ?? holderLabel?.location;
      if (!location || this.valueSitesByLabel.size >= MAX_VALUE_SITES) return;
      sites = this.valueSitesOf(batch, i, location, key);
      this.valueSitesByLabel.set(key, sites);
    }
    for (const site of sites) site.add(holder, batch.id(i));
  }

  /** A write to `cart.total` counts for that name, and also for `cart`. */
  private valueSitesOf(
    batch: EntryBatch,
    i: number,
    location: Location,
    ownKey: Label['key'],
  ): ValueSite[] {
    const label = batch.label(i);
    if (label.kind === 'output') return [];
    const running = this.functionLocationOf(label, batch.parent(i));
    const variable = variableAt(batch, i);
    const write = batch.write(i);
    if (!variable || !write) {
      const key = variable?.declaredAt ? variableKey(location.path, variable) : ownKey;
      return [this.keep(key, new ValueSite((name) => isNamed(label, name), location, running))];
    }
    const names = variable.declaredAt ? new Set([write.root, write.source]) : [write.source];
    return [...names].map((name) => this.siteOfWrite({ ...variable, name }, location, running));
  }

  /** `this` has no declaration, so the writes to `this.total` go by the function that has them. */
  private siteOfWrite(
    { name, declaredAt }: Variable,
    write: Location,
    running?: Location,
  ): ValueSite {
    const { line, column } = declaredAt ?? startOf(running ?? write);
    const location = {
      ...write,
      startLine: line,
      startColumn: column,
      endLine: line,
      endColumn: column,
    };
    const key = variableKey(write.path, { name, declaredAt: { line, column } });
    const answersTo = (wanted: string): boolean => wanted === name;
    return this.keep(key, new ValueSite(answersTo, location, running, declaredAt !== undefined));
  }

  /** Returns the site that has this key. That is `site`, unless there already is one. */
  private keep(key: Label['key'], site: ValueSite): ValueSite {
    if (!this.valueSitesByKey.has(key)) this.valueSitesByKey.set(key, site);
    return this.valueSitesByKey.get(key)!;
  }

  /**
   * A function's result has the function's name. That name is not local, so it gets no location.
   */
  private functionLocationOf(label: Label, holder: ScopeId): Location | undefined {
    const functionLabel = this.callTree.functionTotalsOf(holder)?.label;
    const isLocal = functionLabel?.isCall && functionLabel.name !== label.name;
    return isLocal ? functionLabel.location : undefined;
  }
}
