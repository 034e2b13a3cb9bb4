import { MAX_SHORT_STRING } from '../platforms/node/ring-layout';

const SLOTS = 1 << 9;
/** The length, then the code units. */
const SLOT_UNITS = 1 + MAX_SHORT_STRING;

/** The ids of short strings met lately. Most nodes are keys, and this spares them the `NodeTable`. */
export class RecentStrings {
  private readonly units = new Uint16Array(SLOTS * SLOT_UNITS);
  private readonly ids = new Float64Array(SLOTS);
  private slot = 0;

  /** 0 if the string is not here. It then takes another's place, and `setId` must follow. */
  idOf(source: Uint16Array, from: number, length: number): number {
    let hash = length;
    for (let i = 0; i < length; i++) hash = (Math.imul(hash, 31) + source[from + i]!) | 0;
    const { units } = this;
    const slot = (this.slot = hash & (SLOTS - 1));
    const at = slot * SLOT_UNITS + 1;
    let same = 0;
    while (same < length && units[at + same] === source[from + same]) same++;
    if (same === length && units[at - 1] === length) return this.ids[slot]!;
    units[at - 1] = length;
    for (let i = same; i < length; i++) units[at + i] = source[from + i]!;
    return 0;
  }

  setId(id: number): void {
    this.ids[this.slot] = id;
  }
}
