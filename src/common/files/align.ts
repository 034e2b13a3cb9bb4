// Pairs the items of two versions of a list, such as the lines of a file before and after an edit.
import { diffArrays } from 'diff';

const MAX_DIFF_MS = 1000;

export const UNMATCHED = -1;

/** The indices from `from` up to, but not including, `to`. */
export interface IndexRange {
  from: number;
  to: number;
}

/**
 * For each item of `old`, the index of the same item in `present`, or `UNMATCHED`. If the diff
 * takes too long, nothing is matched.
 */
export function align(old: string[], present: string[]): number[] {
  const matches = Array<number>(old.length).fill(UNMATCHED);
  const changes = diffArrays(old, present, { timeout: MAX_DIFF_MS }) ?? [];
  let oldIndex = 0;
  let presentIndex = 0;
  for (const { added, removed, count } of changes) {
    if (!added && !removed) {
      for (let i = 0; i < count; i++) matches[oldIndex + i] = presentIndex + i;
    }
    if (!added) oldIndex += count;
    if (!removed) presentIndex += count;
  }
  return matches;
}

/** The unmatched old items around `oldIndex`, and the present items that have taken their place. */
export function hunkAround(
  matches: number[],
  oldIndex: number,
  presentLength: number,
): { old: IndexRange; present: IndexRange } {
  let from = oldIndex;
  let to = oldIndex;
  while (matches[from - 1] === UNMATCHED) from--;
  while (matches[to] === UNMATCHED) to++;
  return {
    old: { from, to },
    present: { from: (matches[from - 1] ?? -1) + 1, to: matches[to] ?? presentLength },
  };
}
