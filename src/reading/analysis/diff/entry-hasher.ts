// Hashes each entry by itself: its role, its name and its value, but not its children or its times.
// A value is hashed by its text, so the identities of objects and the stacks of errors do not count.
import type { Label, Write } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import { NO_VALUE_KEY, type ValueKey } from '../../../common/model/ids';
import { formatPath } from '../../../common/model/value';
import { isScopeAt } from '../entries';
import type { ViewedTrace } from '../viewed-trace';
import { hashText, mixHigh, mixLow, type Hash } from './hash';
import type { Normalizer } from './normalizer';

const MAX_CACHED_HASHES = 100_000;

/** About this much text is gathered, and then normalized under one time limit. */
const CHARACTERS_PER_TIME_LIMIT = 200_000;
/** Each entry counts as this much more, so that a group of entries with no text is bounded too. */
const CHARACTERS_PER_ENTRY = 20;

const ROLE_CODES = { scope: 1, result: 2, other: 3, mutation: 4 };

/** Each array has an item for each entry of a batch. */
export interface EntryHashes {
  /** The two halves of the entry's whole hash. */
  high: Int32Array;
  low: Int32Array;
  /** The hash of only its role and its name. */
  name: Int32Array;
}

type ValueCacheKey = ValueKey | string;

interface PendingEntry {
  i: number;
  label: Label;
  cacheKey: ValueCacheKey;
  text: string;
  write?: Write;
}

export class EntryHasher {
  private readonly nameHashes = new Map<Label['key'], number>();
  private readonly valueHashes = new Map<ValueCacheKey, Hash>();

  constructor(
    private readonly trace: ViewedTrace,
    private readonly normalizer: Normalizer,
  ) {}

  /** Fills `hashes`, whose arrays must be as long as the batch. */
  hashEntries(batch: EntryBatch, hashes: EntryHashes): void {
    let i = 0;
    while (i < batch.count) i = this.hashFrom(batch, i, hashes);
  }

  /** Hashes from index `from` until it has read enough text. Returns the index to go on from. */
  private hashFrom(batch: EntryBatch, from: number, hashes: EntryHashes): number {
    // A name or a value that is not cached must be normalized, and that needs the time limit.
    const pending: PendingEntry[] = [];
    let characters = 0;
    let i = from;
    for (; i < batch.count && characters < CHARACTERS_PER_TIME_LIMIT; i++) {
      characters += CHARACTERS_PER_ENTRY;
      const label = batch.label(i);
      const write = label.kind === 'write' ? batch.write(i) : undefined;
      const cacheKey = write ? NO_VALUE_KEY : this.cacheKeyOf(batch.textKey(i), label);
      const valueHash = cacheKey === NO_VALUE_KEY ? undefined : this.valueHashes.get(cacheKey);
      const nameHash = valueHash && this.nameHashes.get(label.key);
      if (valueHash && nameHash !== undefined) {
        store(hashes, batch, i, nameHash, valueHash);
      } else {
        const text = this.trace.readable(batch.text(i));
        characters += text.length;
        pending.push({ i, label, cacheKey, text, write });
      }
    }
    this.normalizer.withTimeLimit(() => {
      for (const entry of pending) {
        if (entry.write) store(hashes, batch, entry.i, ...this.hashWrite(entry.write, entry.text));
        else store(hashes, batch, entry.i, this.hashName(entry.label), this.hashValue(entry));
      }
    });
    return i;
  }

  /** An ignore pattern sees the name too, so the same value may then differ from label to label. */
  private cacheKeyOf(valueKey: ValueKey, label: Label): ValueCacheKey {
    const dependsOnName = valueKey !== NO_VALUE_KEY && this.normalizer.hasIgnorePattern;
    return dependsOnName ? `${valueKey} ${label.key}` : valueKey;
  }

  private hashValue({ label, cacheKey, text }: PendingEntry): Hash {
    // A scope has no value, so there is no `name = value` to try the ignore pattern on.
    const hash = hashText(text === '' ? '' : this.normalizer.normalizeValue(label.name, text));
    if (cacheKey !== NO_VALUE_KEY) {
      if (this.valueHashes.size >= MAX_CACHED_HASHES) this.valueHashes.clear();
      this.valueHashes.set(cacheKey, hash);
    }
    return hash;
  }

  /** A write goes by its target, such as `grid[2][3]`. How many were not kept counts too. */
  private hashWrite({ root, path, skipped }: Write, text: string): [name: number, value: Hash] {
    const { normalizer } = this;
    const name = root + formatPath(path);
    const value = normalizer.normalizeValue(name, text);
    return [
      hashText(normalizer.normalizeName(name)).high,
      hashText(skipped ? `${value} ${skipped}` : value),
    ];
  }

  private hashName({ key, name }: Label): number {
    let hash = this.nameHashes.get(key);
    if (hash === undefined) {
      if (this.nameHashes.size >= MAX_CACHED_HASHES) this.nameHashes.clear();
      hash = hashText(this.normalizer.normalizeName(this.trace.readable(name))).high;
      this.nameHashes.set(key, hash);
    }
    return hash;
  }
}

function store(
  hashes: EntryHashes,
  batch: EntryBatch,
  i: number,
  nameHash: number,
  valueHash: Hash,
): void {
  const nameAndRole = mixLow(nameHash, roleCodeOf(batch, i));
  hashes.name[i] = nameAndRole;
  hashes.high[i] = mixHigh(valueHash.high, nameAndRole);
  hashes.low[i] = mixLow(valueHash.low, nameAndRole);
}

function roleCodeOf(batch: EntryBatch, i: number): number {
  if (isScopeAt(batch, i)) return ROLE_CODES.scope;
  if (batch.isResult(i)) return ROLE_CODES.result;
  return batch.isMutation(i) ? ROLE_CODES.mutation : ROLE_CODES.other;
}
