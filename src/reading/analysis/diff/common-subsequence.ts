// Finds a long common subsequence of two lists of hashes, in bounded time. Myers's algorithm finds
// the longest, but is slow if the lists differ much. So there are three attempts:
//
//   1. Myers on the lists as they are, if they differ little;
//   2. Myers on only the hashes that both lists have, since no other hash can match;
//   3. a greedy match on those hashes.
import { diffArrays } from 'diff';
import { firstWhere } from '../../../common/model/binary-search';

const MAX_EDITS_ON_WHOLE_LISTS = 200;
const MAX_EDITS_ON_SHARED_HASHES = 1000;
const GREEDY_LOOKAHEAD = 64;

/** The two lists are equal for `count` items from these indices on. */
export interface CommonRange {
  oldIndex: number;
  newIndex: number;
  count: number;
}

export function commonSubsequence(oldHashes: number[], newHashes: number[]): CommonRange[] {
  const direct = myers(oldHashes, newHashes, MAX_EDITS_ON_WHOLE_LISTS);
  if (direct) return direct;

  const oldIndices = indicesOfShared(oldHashes, newHashes);
  const newIndices = indicesOfShared(newHashes, oldHashes);
  const oldShared = oldIndices.map((i) => oldHashes[i]!);
  const newShared = newIndices.map((i) => newHashes[i]!);
  const ranges =
    myers(oldShared, newShared, MAX_EDITS_ON_SHARED_HASHES) ?? greedy(oldShared, newShared);
  // Neighbours among the shared hashes may be far apart in the whole lists, so ranges are split up.
  return ranges.flatMap(({ oldIndex, newIndex, count }) =>
    Array.from({ length: count }, (_, i) => ({
      oldIndex: oldIndices[oldIndex + i]!,
      newIndex: newIndices[newIndex + i]!,
      count: 1,
    })),
  );
}

/**
 * The indices of the `hashes` that are also in `others`. A sorted array is much smaller than a Set.
 */
function indicesOfShared(hashes: number[], others: number[]): number[] {
  const sorted = Float64Array.from(others).sort();
  const indices: number[] = [];
  hashes.forEach((hash, index) => {
    const nearest = firstWhere(sorted.length, (i) => sorted[i]! >= hash);
    if (sorted[nearest] === hash) indices.push(index);
  });
  return indices;
}

/** Returns nothing if the lists differ by more than `maxEditLength` insertions and deletions. */
function myers(
  oldHashes: number[],
  newHashes: number[],
  maxEditLength: number,
): CommonRange[] | undefined {
  const changes = diffArrays(oldHashes, newHashes, { maxEditLength });
  if (!changes) return undefined;
  const ranges: CommonRange[] = [];
  let oldIndex = 0;
  let newIndex = 0;
  for (const { added, removed, count } of changes) {
    if (!added && !removed) ranges.push({ oldIndex, newIndex, count });
    if (!added) oldIndex += count;
    if (!removed) newIndex += count;
  }
  return ranges;
}

/** Matches each old hash with its next occurrence in the new list, if that is near. */
function greedy(oldHashes: number[], newHashes: number[]): CommonRange[] {
  const ranges: CommonRange[] = [];
  let firstUnmatched = 0;
  for (
    let oldIndex = 0;
    oldIndex < oldHashes.length && firstUnmatched < newHashes.length;
    oldIndex++
  ) {
    const hash = oldHashes[oldIndex];
    let newIndex = firstUnmatched;
    while (newIndex < firstUnmatched + GREEDY_LOOKAHEAD && newHashes[newIndex] !== hash) newIndex++;
    if (newHashes[newIndex] !== hash) continue;
    ranges.push({ oldIndex, newIndex, count: 1 });
    firstUnmatched = newIndex + 1;
  }
  return ranges;
}
