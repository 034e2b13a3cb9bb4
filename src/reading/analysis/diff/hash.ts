// A fast hash that is not cryptographic. 32 bits would collide within a large trace, so the hash
// has two halves, `high` and `low`, which are mixed with different constants.

export interface Hash {
  high: number;
  low: number;
}

export function hashText(text: string): Hash {
  let high = text.length;
  let low = ~text.length;
  for (let i = 0; i < text.length; i++) {
    high = mixHigh(high, text.charCodeAt(i));
    low = mixLow(low, text.charCodeAt(i));
  }
  return { high, low };
}

/** The state is scrambled before it meets the word, so that swapping the two gives another hash. */
export function mixHigh(state: number, word: number): number {
  const product = Math.imul(Math.imul(state, 0x9e3779b1) ^ word, 0x85ebca6b);
  return product ^ (product >>> 15);
}

export function mixLow(state: number, word: number): number {
  const product = Math.imul(Math.imul(state, 0x27d4eb2f) ^ word, 0xc2b2ae35);
  return product ^ (product >>> 13);
}

/** Packs 53 bits of a hash into one number, which is as many as a number holds exactly. */
export function packHash(high: number, low: number): number {
  return high * 2 ** 21 + (low >>> 11);
}
