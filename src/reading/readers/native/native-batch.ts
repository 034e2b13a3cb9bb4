import { Ending, StoredRole, Tag } from '../../../common/format/codes';
import type { EntryBlock } from '../../../common/format/entry-block';
import {
  EXCEPTION_NAME,
  type Entry,
  type Label,
  type Role,
  type Write,
} from '../../../common/model/entry';
import type { EntryBatch, Prefilter } from '../../../common/model/entry-batch';
import {
  NO_VALUE_KEY,
  NOT_A_SCOPE,
  type BatchCursor,
  type EntryId,
  type ScopeId,
  type ValueKey,
} from '../../../common/model/ids';
import type { Value } from '../../../common/model/value';
import { ROLES } from './native-entry';
import { NativeValue } from './native-value';
import { valueAt, writeAt } from './stored-write';
import type { NodeLookup } from './value-node';
import { primitiveText } from './value-text';

/** What a batch must ask its trace, because the block alone does not say. */
export interface NativeBatchLookups {
  label(siteId: number): Label;
  node: NodeLookup;
  entry(i: number): Entry;
  position(parent: ScopeId, id: EntryId): number;
  /** False for an entry that the setting `keepLast` hides. */
  isKept(parent: ScopeId, id: EntryId): boolean;
}

const EXCEPTION_LABEL: Label = { key: 'exception', name: EXCEPTION_NAME, isCall: false };

/** A power of two, so that the low bits of a site's id choose its slot. */
const VERDICT_SLOTS = 256;
const EMPTY_SLOT = -1;

/** One block of entries as a batch. It answers straight from the block's columns. */
export class NativeBatch implements EntryBatch {
  readonly count: number;
  readonly next: BatchCursor;
  damage?: string;
  private readonly firstId: number;
  private readonly labelsBySite = new Map<number, Label>();
  /**
   * Remembers for recent sites whether their label passed the prefilter. A slot holds
   * `2 * siteId + 1` if it did, and `2 * siteId` if it did not.
   */
  private verdicts: { prefilter: Prefilter; slots: Int32Array } | undefined;

  constructor(
    readonly block: EntryBlock,
    private readonly lookups: NativeBatchLookups,
  ) {
    this.count = block.count;
    this.next = block.index + 1;
    this.firstId = block.firstId;
  }

  isInTree(i: number): boolean {
    const isDiscarded = this.block.endings[i] === Ending.Discarded;
    return !isDiscarded && this.lookups.isKept(this.parent(i), this.id(i));
  }

  /** A search spends most of its time in this loop. */
  seek(from: number, prefilter: Prefilter): number {
    if (this.verdicts?.prefilter !== prefilter) {
      this.verdicts = { prefilter, slots: new Int32Array(VERDICT_SLOTS).fill(EMPTY_SLOT) };
    }
    const { slots } = this.verdicts;
    const slotMask = VERDICT_SLOTS - 1;
    const { count, roles, sites, tags, payloads } = this.block;
    for (let i = from; i < count; i++) {
      const role = roles[i]!;
      if (role >= StoredRole.Exception) {
        // An exception does not have its site's label, so the site's verdict does not apply.
        if (role === StoredRole.Exception) return i;
        // Nor does it for a write to a property, whose name is in its node.
        if (role === StoredRole.Write && tags[i] === Tag.Node) return i;
        if (role === StoredRole.Mutation && prefilter.passesMutations) return i;
      }

      const siteId = sites[i]!;
      const slot = siteId & slotMask;
      if (slots[slot]! >> 1 !== siteId) {
        slots[slot] = 2 * siteId + Number(prefilter.passesLabel(this.label(i)));
      }
      const labelPasses = (slots[slot]! & 1) === 1;
      if (labelPasses) return i;

      const tag = tags[i]!;
      if (tag === Tag.None) continue;
      // The prefilter has no test for `undefined`, `null`, `false` and `true`.
      if (tag < Tag.Integer) return i;
      const valueMayPass =
        tag === Tag.Node
          ? prefilter.mayPassKey(payloads[i]!)
          : prefilter.mayPassNumber(payloads[i]!);
      if (valueMayPass) return i;
    }
    return count;
  }

  parent(i: number): ScopeId {
    return this.block.parents[i]!;
  }

  indexOf(scope: ScopeId): number {
    const i = scope - this.firstId;
    return i >= 0 && i < this.count && this.scope(i) === scope ? i : -1;
  }

  scope(i: number): ScopeId {
    return this.block.roles[i] === StoredRole.Scope ? this.firstId + i : NOT_A_SCOPE;
  }

  id(i: number): EntryId {
    return this.firstId + i;
  }

  position(i: number): number {
    return this.lookups.position(this.parent(i), this.id(i));
  }

  role(i: number): Role {
    return ROLES[this.block.roles[i]!]!;
  }

  write(i: number): Write | undefined {
    if (this.block.roles[i] !== StoredRole.Write) return undefined;
    return writeAt(this.block, i, this.label(i).name, this.lookups.node);
  }

  isResult(i: number): boolean {
    return this.block.roles[i] === StoredRole.Result;
  }

  isMutation(i: number): boolean {
    return this.block.roles[i] === StoredRole.Mutation;
  }

  threw(i: number): boolean {
    const role = this.block.roles[i];
    const isException = role === StoredRole.Exception || role === StoredRole.Uncaught;
    return isException || this.block.endings[i] === Ending.Threw;
  }

  startNs(i: number): number {
    return this.block.startNs[i]!;
  }

  endNs(i: number): number {
    if (this.block.roles[i] !== StoredRole.Scope) return this.startNs(i);
    return this.block.endings[i] === Ending.Open ? Infinity : this.block.endNs[i]!;
  }

  label(i: number): Label {
    if (this.block.roles[i] === StoredRole.Exception) return EXCEPTION_LABEL;
    const siteId = this.block.sites[i]!;
    let label = this.labelsBySite.get(siteId);
    if (!label) {
      label = this.lookups.label(siteId);
      this.labelsBySite.set(siteId, label);
    }
    return label;
  }

  text(i: number): string {
    const tag = this.block.tags[i]!;
    return tag === Tag.Node ? this.value(i).text() : primitiveText(tag, this.block.payloads[i]!);
  }

  textKey(i: number): ValueKey {
    if (this.block.tags[i] !== Tag.Node) return NO_VALUE_KEY;
    return this.block.roles[i] === StoredRole.Write ? this.value(i).key : this.block.payloads[i]!;
  }

  value(i: number): Value {
    const { node } = this.lookups;
    return new NativeValue(valueAt(this.block, i, node), node);
  }

  entry(i: number): Entry {
    return this.lookups.entry(i);
  }
}
