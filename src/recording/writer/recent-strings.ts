import type { ValueNodeId } from '../../common/format/codes';
import { MAX_SHORT_STRING } from '../runtime/capture/tape-layout';

const ROW_COUNT = 1 << 9;
/** A row is the length of a string, and then its code units. */
const ROW_UNITS = 1 + MAX_SHORT_STRING;

/**
 * A small cache of the ids of short strings. Most nodes are property keys, which recur all the
 * time, and a hit here saves encoding the string and looking it up in the `NodeTable`.
 */
export class RecentStrings {
  private readonly units = new Uint16Array(ROW_COUNT * ROW_UNITS);
  private readonly ids = new Float64Array(ROW_COUNT);
  private lastRow = 0;

  /** Returns 0 on a miss. The string then replaces another, and the caller must call `setId`. */
  idOf(source: Uint16Array, from: number, length: number): ValueNodeId {
    let hash = length;
    for (let i = 0; i < length; i++) hash = (Math.imul(hash, 31) + source[from + i]!) | 0;
    const { units } = this;
    const row = hash & (ROW_COUNT - 1);
    this.lastRow = row;
    const lengthAt = row * ROW_UNITS;
    const textAt = lengthAt + 1;
    let matched = 0;
    while (matched < length && units[textAt + matched] === source[from + matched]) matched++;
    if (matched === length && units[lengthAt] === length) return this.ids[row]!;
    units[lengthAt] = length;
    for (let i = matched; i < length; i++) units[textAt + i] = source[from + i]!;
    return 0;
  }

  /** Sets the id of the string that `idOf` has just missed. */
  setId(id: ValueNodeId): void {
    this.ids[this.lastRow] = id;
  }
}
