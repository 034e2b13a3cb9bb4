// A hash for every subtree of a trace. Read backwards, all that is under a scope comes before it.
// Only what crosses from one batch to another is kept; the rest is worked out again when needed.
import { LRUCache } from 'lru-cache';
import type { Label } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import type { BatchCursor, ScopeId } from '../../../common/model/ids';
import type { ViewedTrace } from '../viewed-trace';
import type { Essence } from './normalizer';

const CACHED_ENTRIES = 1_200_000;
const MAX_REMEMBERED = 100_000;
/** So much text is put under one time limit. */
const CHARACTERS_PER_GUARD = 200_000;

/** What the children of a scope, from some child to the last, add up to. */
interface Sum {
  high: number;
  low: number;
  /** Of the values that come before any scope or result: a call's arguments. */
  lead: number;
  /** The later batches that hold children of it, last first. */
  cursors: number[];
}

interface Prints {
  high: Int32Array;
  low: Int32Array;
  leads: Int32Array;
  labels: Int32Array;
  /** The next sibling in the batch, or -1. */
  next: Int32Array;
  /** For each scope, its first child in the batch. */
  first: Map<ScopeId, number>;
}

/** A scope's children. Each of `keys` is a weaker likeness: the subtree, the arguments, the name. */
export interface Children {
  keys: [subtrees: number[], leads: number[], labels: number[]];
  /** Which batch holds the children from a position on. */
  stretches: [position: number, cursor: BatchCursor][];
}

export class Fingerprints {
  private readonly late = new Map<ScopeId, Sum>();
  private readonly prints = new LRUCache<number, Prints>({
    maxSize: CACHED_ENTRIES,
    sizeCalculation: ({ next }) => 100 + next.length,
  });
  private readonly labels = new Map<Label['key'], number>();
  private readonly texts = new Map<number | string, [number, number]>();

  constructor(
    readonly trace: ViewedTrace,
    private readonly essence: Essence,
  ) {}

  /** Yields how far it has come, from 0 to 1. */
  *read(): Generator<number> {
    const { trace } = this;
    const last = trace.lastCursor();
    for (let at = trace.cursorBefore(last + 1); at !== undefined; at = trace.cursorBefore(at)) {
      this.prints.set(at, this.print(at, true));
      yield 1 - at / (last + 1);
    }
  }

  /** `cursor` is that of the batch that holds the scope; none holds the roots. */
  childrenOf(scope: ScopeId, cursor?: BatchCursor): Children {
    const [subtrees, leads, labels]: Children['keys'] = [[], [], []];
    const stretches: Children['stretches'] = [];
    const later = this.late.get(scope)?.cursors.toReversed() ?? [];
    for (const at of cursor === undefined ? later : [cursor, ...later]) {
      let prints = this.prints.get(at);
      if (!prints) this.prints.set(at, (prints = this.print(at, false)));
      stretches.push([subtrees.length, at]);
      for (let i = prints.first.get(scope) ?? -1; i >= 0; i = prints.next[i]!) {
        subtrees.push(prints.high[i]! * 2 ** 21 + (prints.low[i]! >>> 11));
        leads.push(prints.leads[i]!);
        labels.push(prints.labels[i]!);
      }
    }
    // The remark that stands for entries that were not kept is in no batch.
    if (this.trace.run.keepsLast && this.trace.childCount(scope) > subtrees.length) {
      for (const keys of [subtrees, leads, labels]) keys.unshift(0);
      for (const stretch of stretches) stretch[0]++;
    }
    return { keys: [subtrees, leads, labels], stretches };
  }

  private print(cursor: BatchCursor, isFirstPass: boolean): Prints {
    const batch = this.trace.scan(cursor);
    const count = batch?.count ?? 0;
    const column = (): Int32Array => new Int32Array(count);
    const prints = {
      high: column(),
      low: column(),
      leads: column(),
      labels: column(),
      next: column(),
    };
    const { high, low, leads, labels, next } = prints;
    const first = new Map<ScopeId, number>();
    if (!batch) return { ...prints, first };
    this.printOwn(batch, prints);
    const sums = new Map<ScopeId, Sum>();
    for (let i = count - 1; i >= 0; i--) {
      if (!batch.isInTree(i)) continue;
      const [scope, parent] = [batch.scope(i), batch.parent(i)];
      const below = scope > 0 ? (sums.get(scope) ?? this.late.get(scope)) : undefined;
      if (scope > 0) {
        const ending = batch.threw(i) ? 1 : batch.endNs(i) === Infinity ? 2 : 3;
        leads[i] = mixLow(low[i]!, below?.lead ?? 0);
        high[i] = mixHigh(mixHigh(high[i]!, ending), below?.high ?? 0);
        low[i] = mixLow(mixLow(low[i]!, ending), below?.low ?? 0);
        sums.delete(scope);
      } else leads[i] = labels[i]!;
      let sum = sums.get(parent);
      if (!sum) {
        const { high = 0, low = 0, lead = 0, cursors = [] } = this.late.get(parent) ?? {};
        sums.set(parent, (sum = { high, low, lead, cursors }));
      }
      sum.high = mixHigh(sum.high + 1, high[i]!);
      sum.low = mixLow(sum.low + 1, low[i]!);
      sum.lead =
        scope > 0 || batch.isResult(i) || batch.threw(i) ? 0 : mixLow(sum.lead + 1, low[i]!);
      next[i] = first.get(parent) ?? -1;
      first.set(parent, i);
    }
    for (const [scope, sum] of isFirstPass ? sums : []) {
      if (batch.indexOf(scope) >= 0) continue;
      sum.cursors.push(cursor);
      this.late.set(scope, sum);
    }
    return { ...prints, first };
  }

  /** Hashes each entry by itself: its role, its name and its text. */
  private printOwn(batch: EntryBatch, { high, low, labels }: Omit<Prints, 'first'>): void {
    const { essence, trace, texts } = this;
    for (let from = 0; from < batch.count;) {
      const found: [index: number, key: number | string, label: Label, text: string][] = [];
      const put = (i: number, label: Label, hash: [number, number]): void => {
        const role = batch.scope(i) > 0 ? 1 : batch.isResult(i) ? 2 : 3;
        labels[i] = mixLow(this.labelHash(label), role);
        high[i] = mixHigh(hash[0], labels[i]);
        low[i] = mixLow(hash[1], labels[i]);
      };
      for (let characters = 0; from < batch.count && characters < CHARACTERS_PER_GUARD; from++) {
        const [label, textKey] = [batch.label(from), batch.textKey(from)];
        const key = textKey && essence.ignores ? `${textKey} ${label.key}` : textKey;
        const known = key ? texts.get(key) : undefined;
        const text = known ? '' : trace.readable(batch.text(from));
        characters += text.length + 20;
        if (known && this.labels.has(label.key)) put(from, label, known);
        else found.push([from, key, label, known ? trace.readable(batch.text(from)) : text]);
      }
      essence.guarded(() => {
        for (const [i, key, label, text] of found) {
          const hash = hashText(essence.ofValue(text && label.name, text));
          if (texts.size >= MAX_REMEMBERED) texts.clear();
          if (key) texts.set(key, hash);
          put(i, label, hash);
        }
      });
    }
  }

  private labelHash({ key, name }: Label): number {
    let hash = this.labels.get(key);
    if (hash === undefined) {
      if (this.labels.size >= MAX_REMEMBERED) this.labels.clear();
      this.labels.set(key, (hash = hashText(this.essence.ofName(this.trace.readable(name)))[0]));
    }
    return hash;
  }
}

function hashText(text: string): [number, number] {
  let [high, low] = [text.length, ~text.length];
  for (let i = 0; i < text.length; i++) {
    high = mixHigh(high, text.charCodeAt(i));
    low = mixLow(low, text.charCodeAt(i));
  }
  return [high, low];
}

/** The state is scrambled before it meets the word, so that swapping the two gives another hash. */
function mixHigh(state: number, word: number): number {
  const product = Math.imul(Math.imul(state, 0x9e3779b1) ^ word, 0x85ebca6b);
  return product ^ (product >>> 15);
}

function mixLow(state: number, word: number): number {
  const product = Math.imul(Math.imul(state, 0x27d4eb2f) ^ word, 0xc2b2ae35);
  return product ^ (product >>> 13);
}
