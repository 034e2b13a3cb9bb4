import { Ending, StoredRole, type EntryBlock } from '../../../common/format/entry-block';
import { Tag } from '../../../common/format/values';
import { EXCEPTION_NAME, type Entry, type Label } from '../../../common/model/entry';
import type { EntryBatch, Prefilter } from '../../../common/model/entry-batch';
import type { ScopeId } from '../../../common/model/ids';
import type { Value } from '../../../common/model/value';
import { NativeValue } from './native-value';
import { primitiveText, type NodeLookup } from './value-text';

export interface BatchSources {
  site(id: number): Label;
  node: NodeLookup;
  entry(i: number): Entry;
  position(parent: number, id: number): number;
  isKept(parent: number, id: number): boolean;
}

const EXCEPTION: Label = { key: 'exception', name: EXCEPTION_NAME, isCall: false };

/** One block, read in place: a scan makes no object for an entry. */
export class NativeBatch implements EntryBatch {
  readonly count: number;
  readonly next: number;
  private readonly firstId: number;
  private readonly labels = new Map<number, Label>();
  /** A few sites' verdicts, each as `2 * site + passes`, for the sieve that was last used. */
  private verdicts: { sieve: Prefilter; known: Int32Array } | undefined;

  constructor(
    readonly block: EntryBlock,
    private readonly sources: BatchSources,
  ) {
    this.count = block.count;
    this.next = block.index + 1;
    this.firstId = block.firstId;
  }

  isInTree(i: number): boolean {
    const isDiscarded = this.block.endings[i] === Ending.Discarded;
    return !isDiscarded && this.sources.isKept(this.parent(i), this.id(i));
  }

  seek(from: number, sieve: Prefilter): number {
    if (this.verdicts?.sieve !== sieve)
      this.verdicts = { sieve, known: new Int32Array(256).fill(-1) };
    const { known } = this.verdicts;
    const { count, roles, sites, tags, payloads } = this.block;
    for (let i = from; i < count; i++) {
      if (roles[i] === StoredRole.Exception) return i;
      const site = sites[i]!;
      const tag = tags[i]!;
      if (known[site & 255]! >> 1 !== site)
        known[site & 255] = 2 * site + Number(sieve.passesLabel(this.label(i)));
      if (known[site & 255]! & 1) return i;
      if (tag === Tag.None) continue;
      if (tag < Tag.Integer) return i;
      if (tag === Tag.Node ? sieve.mayPassKey(payloads[i]!) : sieve.mayPassNumber(payloads[i]!))
        return i;
    }
    return count;
  }

  parent(i: number): number {
    return this.block.parents[i]!;
  }

  indexOf(scope: ScopeId): number {
    const i = scope - this.firstId;
    return i >= 0 && i < this.count && this.scope(i) === scope ? i : -1;
  }

  scope(i: number): number {
    return this.block.roles[i] === StoredRole.Scope ? this.firstId + i : 0;
  }

  id(i: number): number {
    return this.firstId + i;
  }

  position(i: number): number {
    return this.sources.position(this.parent(i), this.id(i));
  }

  isResult(i: number): boolean {
    return this.block.roles[i] === StoredRole.Result;
  }

  threw(i: number): boolean {
    return this.block.endings[i] === Ending.Threw || this.block.roles[i] === StoredRole.Exception;
  }

  startNs(i: number): number {
    return this.block.startNs[i]!;
  }

  endNs(i: number): number {
    if (this.block.roles[i] !== StoredRole.Scope) return this.startNs(i);
    return this.block.endings[i] === Ending.Open ? Infinity : this.block.endNs[i]!;
  }

  label(i: number): Label {
    if (this.block.roles[i] === StoredRole.Exception) return EXCEPTION;
    const site = this.block.sites[i]!;
    let label = this.labels.get(site);
    if (!label) this.labels.set(site, (label = this.sources.site(site)));
    return label;
  }

  text(i: number): string {
    const [tag, payload] = [this.block.tags[i]!, this.block.payloads[i]!];
    return tag === Tag.Node ? this.value(i).text() : primitiveText(tag, payload);
  }

  textKey(i: number): number {
    return this.block.tags[i] === Tag.Node ? this.block.payloads[i]! : 0;
  }

  value(i: number): Value {
    const stored = { tag: this.block.tags[i]!, payload: this.block.payloads[i]! };
    return new NativeValue(stored, this.sources.node);
  }

  entry(i: number): Entry {
    return this.sources.entry(i);
  }
}
