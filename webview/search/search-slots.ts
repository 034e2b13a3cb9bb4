import { SEARCH_SLOTS, type SearchMask } from '../../src/common/model/protocol';

const ALL_SLOTS = Array.from({ length: SEARCH_SLOTS }, (_, slot) => slot);

/** The slots of the searches in a mask, in order. */
export function slotsIn(mask: SearchMask): number[] {
  return ALL_SLOTS.filter((slot) => mask & (1 << slot));
}
