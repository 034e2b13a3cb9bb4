import type { ValueNodeId } from '../../common/format/codes';

const BUCKET_COUNT = 1 << 16;
/** A row is three words of fingerprint, and then the id. */
const ROW_WORDS = 4;
const BUCKET_WORDS = 4 * ROW_WORDS;
/** A larger id does not fit in a row, so its node is not remembered. */
const MAX_ID = 0xffffffff;

/**
 * A cache from the bytes of a value node, by a 96-bit fingerprint, to the id that they were stored
 * under. Its size is fixed and it makes no garbage. Each bucket holds four rows, most recently used
 * first, so a node that has not recurred for long is forgotten, and is then stored again.
 */
export class NodeTable {
  private readonly words = new Int32Array(BUCKET_COUNT * BUCKET_WORDS);

  /** The id of an earlier node with these bytes, or else `newId`, which is remembered for them. */
  idOf(bytes: Uint8Array, start: number, end: number, newId: ValueNodeId): ValueNodeId {
    // The fingerprint is three 32-bit hashes, with arbitrary seeds and multipliers.
    let a = 0x243f6a88 ^ (end - start);
    let b = 0x13198a2e;
    let c = 0x299f31d0;
    for (let i = start; i < end; i += 4) {
      let word = bytes[i]! | (bytes[i + 1]! << 8) | (bytes[i + 2]! << 16) | (bytes[i + 3]! << 24);
      // The last word may reach past the node's end.
      if (end - i < 4) word &= (1 << (8 * (end - i))) - 1;
      // Multiplying hardly mixes a word's top bit, so each hash rotates another bit to the top.
      a = mix(a ^ word, 0x85ebca6b);
      b = (mix(b ^ ((word << 11) | (word >>> 21)), 0xc2b2ae35) + a) | 0;
      c = (mix(c ^ ((word << 21) | (word >>> 11)), 0x27d4eb2f) + b) | 0;
    }

    const { words } = this;
    const firstRow = (mix(c, 0x85ebca6b) & (BUCKET_COUNT - 1)) * BUCKET_WORDS;
    const lastRow = firstRow + BUCKET_WORDS - ROW_WORDS;
    let row = firstRow;
    let id = newId;
    for (; ; row += ROW_WORDS) {
      const matches = words[row] === a && words[row + 1] === b && words[row + 2] === c;
      // An unused row is all zeros, which a fingerprint could match.
      if (matches) id = words[row + 3]! >>> 0 || newId;
      if (matches || row === lastRow) break;
    }
    if (id > MAX_ID) return id;

    // The rows before the match move down over it. With no match, they move over the oldest row.
    for (let i = row - 1; i >= firstRow; i--) words[i + ROW_WORDS] = words[i]!;
    words[firstRow] = a;
    words[firstRow + 1] = b;
    words[firstRow + 2] = c;
    words[firstRow + 3] = id;
    return id;
  }
}

function mix(word: number, multiplier: number): number {
  const product = Math.imul(word, multiplier);
  return product ^ (product >>> 15);
}
