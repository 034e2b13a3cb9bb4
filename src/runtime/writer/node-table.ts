const WAYS = 4;
const SETS = 1 << 16;
/** Three words of fingerprint, then the id. */
const WORDS = 4;

/**
 * Remembers which id the bytes of a value node were stored under, by a 96-bit fingerprint. Its size
 * is fixed and it makes no garbage; a node that has not recurred for long is forgotten.
 */
export class NodeTable {
  private readonly words = new Uint32Array(SETS * WAYS * WORDS);

  /** The id of an earlier node with these bytes, or else `newId`, which is remembered for them. */
  idOf(bytes: Uint8Array, start: number, end: number, newId: number): number {
    let [a, b, c] = [0x243f6a88, 0x13198a2e, 0x299f31d0];
    for (let i = start; i < end; i++) {
      a = mix(a ^ bytes[i]!, 0x85ebca6b);
      b = mix(b ^ bytes[i]!, 0xc2b2ae35) + a;
      c = mix(c ^ bytes[i]!, 0x27d4eb2f) + b;
    }
    [a, b, c] = [a >>> 0, b >>> 0, c >>> 0];

    const { words } = this;
    const set = (mix(c, 0x85ebca6b) & (SETS - 1)) * WAYS * WORDS;
    const last = set + (WAYS - 1) * WORDS;
    const matches = (at: number): boolean =>
      words[at] === a && words[at + 1] === b && words[at + 2] === c;
    let at = set;
    while (at < last && !matches(at)) at += WORDS;
    const id = (matches(at) && words[at + 3]!) || newId;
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
