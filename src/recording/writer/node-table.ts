const WAYS = 4;
const SETS = 1 << 16;
/** Three words of fingerprint, then the id. */
const WORDS = 4;

/**
 * Remembers which id the bytes of a value node were stored under, by a 96-bit fingerprint. Its size
 * is fixed and it makes no garbage; a node that has not recurred for long is forgotten.
 */
export class NodeTable {
  private readonly words = new Int32Array(SETS * WAYS * WORDS);

  /** The id of an earlier node with these bytes, or else `newId`, which is remembered for them. */
  idOf(bytes: Uint8Array, start: number, end: number, newId: number): number {
    let a = 0x243f6a88 ^ (end - start);
    let b = 0x13198a2e;
    let c = 0x299f31d0;
    for (let i = start; i < end; i += 4) {
      let word = bytes[i]! | (bytes[i + 1]! << 8) | (bytes[i + 2]! << 16) | (bytes[i + 3]! << 24);
      if (end - i < 4) word &= (1 << (8 * (end - i))) - 1;
      // A word's top bit is hardly mixed, so each lane has another bit there.
      a = mix(a ^ word, 0x85ebca6b);
      b = (mix(b ^ ((word << 11) | (word >>> 21)), 0xc2b2ae35) + a) | 0;
      c = (mix(c ^ ((word << 21) | (word >>> 11)), 0x27d4eb2f) + b) | 0;
    }

    const { words } = this;
    const set = (mix(c, 0x85ebca6b) & (SETS - 1)) * WAYS * WORDS;
    const last = set + (WAYS - 1) * WORDS;
    let at = set;
    let id = newId;
    for (; ; at += WORDS) {
      const matches = words[at] === a && words[at + 1] === b && words[at + 2] === c;
      if (matches) id = words[at + 3]! >>> 0 || newId;
      if (matches || at === last) break;
    }
    if (id > 0xffffffff) return id;
    // The set is kept in order of last use.
    for (let i = at - 1; i >= set; i--) words[i + WORDS] = words[i]!;
    words[set] = a;
    words[set + 1] = b;
    words[set + 2] = c;
    words[set + 3] = id;
    return id;
  }
}

function mix(word: number, multiplier: number): number {
  const product = Math.imul(word, multiplier);
  return product ^ (product >>> 15);
}
