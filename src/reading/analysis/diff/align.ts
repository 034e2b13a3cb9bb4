// Lines up the children that one scope has in two runs. Children are matched at three levels of
// likeness, and each level works only in the gaps that the level before it has left:
//
//   old run          new run          matched by   segment
//   load(a) => 1     load(a) => 1     subtree      same
//   load(b) => 2                                   deleted
//   load(c) => 3     load(c) => 4     call         paired
//   save(6)          save(5)          name         paired
//                    warn()                        inserted
//
// By name alone, `load(c)` would have been paired with `load(b)`.
import { commonSubsequence, type CommonRange } from './common-subsequence';
import { addSegment, withLeftOut, type AlignedSegment } from './segments';
import { LEFT_OUT, type ChildHashes } from './subtree-hashes';

/** From the strictest to the loosest. `ChildHashes` describes them. */
const LEVELS = ['subtree', 'call', 'name'] as const;

/** The positions of two children that must be paired, however much they differ. */
export interface PinnedPositions {
  old: number;
  new: number;
}

/** `pins` must be in order in both runs. The segments cover all the children, in order. */
export function align(
  oldHashes: ChildHashes,
  newHashes: ChildHashes,
  pins: PinnedPositions[],
): AlignedSegment[] {
  const aligner = new Aligner(oldHashes, newHashes);
  for (const pin of pins) {
    aligner.alignUpTo(pin.old, pin.new);
    aligner.pair(1);
  }
  aligner.alignUpTo(oldHashes.subtree.length, newHashes.subtree.length);
  return aligner.segments;
}

/** Like `align`, but passes over the children whose hash is `LEFT_OUT`. */
export function alignLeavingOut(
  oldHashes: ChildHashes,
  newHashes: ChildHashes,
  pins: PinnedPositions[],
): AlignedSegment[] {
  const keptIn = ({ subtree }: ChildHashes): number[] =>
    [...subtree.keys()].filter((position) => subtree[position] !== LEFT_OUT);
  const only = (hashes: ChildHashes, positions: number[]): ChildHashes => ({
    subtree: positions.map((position) => hashes.subtree[position]!),
    call: positions.map((position) => hashes.call[position]!),
    name: positions.map((position) => hashes.name[position]!),
  });
  const [oldKept, newKept] = [keptIn(oldHashes), keptIn(newHashes)];
  const keptPins = pins.map((pin) => ({
    old: oldKept.indexOf(pin.old),
    new: newKept.indexOf(pin.new),
  }));
  const segments = align(only(oldHashes, oldKept), only(newHashes, newKept), keptPins);
  return withLeftOut(segments, oldKept, newKept, newHashes.subtree.length);
}

/** Moves through both lists of children from left to right, adding segments as it goes. */
class Aligner {
  readonly segments: AlignedSegment[] = [];
  /** The first child of each run that is in no segment yet. */
  private oldPosition = 0;
  private newPosition = 0;

  constructor(
    private readonly oldHashes: ChildHashes,
    private readonly newHashes: ChildHashes,
  ) {}

  /** Aligns the children before `oldEnd` with those before `newEnd`. */
  alignUpTo(oldEnd: number, newEnd: number, levelIndex = 0): void {
    const level = LEVELS[levelIndex];
    if (!level || this.oldPosition === oldEnd || this.newPosition === newEnd) {
      this.add('deleted', oldEnd - this.oldPosition);
      this.add('inserted', newEnd - this.newPosition);
      return;
    }
    const oldLevel = this.oldHashes[level];
    const newLevel = this.newHashes[level];

    // Two runs are mostly alike, so the equal start and the equal end are set aside first.
    const maxEqual = Math.min(oldEnd - this.oldPosition, newEnd - this.newPosition);
    let head = 0;
    while (
      head < maxEqual &&
      oldLevel[this.oldPosition + head] === newLevel[this.newPosition + head]
    )
      head++;
    let tail = 0;
    while (head + tail < maxEqual && oldLevel[oldEnd - tail - 1] === newLevel[newEnd - tail - 1])
      tail++;

    this.pair(head);
    const oldMiddle = oldLevel.slice(this.oldPosition, oldEnd - tail);
    const newMiddle = newLevel.slice(this.newPosition, newEnd - tail);
    this.alignMiddle(oldMiddle, newMiddle, levelIndex);
    this.pair(tail);
  }

  /** Pairs the next `count` children of each run, one with one. */
  pair(count: number): void {
    for (let n = 0; n < count; n++) {
      const isSame =
        this.oldHashes.subtree[this.oldPosition] === this.newHashes.subtree[this.newPosition];
      this.add(isSame ? 'same' : 'paired', 1);
    }
  }

  /** The arguments are the hashes of the next children. They differ at both ends. */
  private alignMiddle(oldMiddle: number[], newMiddle: number[], levelIndex: number): void {
    // If a list is empty, or each has only its one differing child, they have nothing in common.
    const mayOverlap = oldMiddle.length * newMiddle.length > 1;
    const ranges = mayOverlap ? commonSubsequence(oldMiddle, newMiddle) : [];
    if (isBetterInPlace(oldMiddle, newMiddle, ranges) && this.haveSameNames(oldMiddle.length)) {
      this.pair(oldMiddle.length);
      return;
    }
    const { oldPosition: oldStart, newPosition: newStart } = this;
    for (const { oldIndex, newIndex, count } of ranges) {
      this.alignUpTo(oldStart + oldIndex, newStart + newIndex, levelIndex + 1);
      this.pair(count);
    }
    this.alignUpTo(oldStart + oldMiddle.length, newStart + newMiddle.length, levelIndex + 1);
  }

  private haveSameNames(count: number): boolean {
    for (let n = 0; n < count; n++) {
      if (this.oldHashes.name[this.oldPosition + n] !== this.newHashes.name[this.newPosition + n])
        return false;
    }
    return true;
  }

  private add(kind: AlignedSegment['kind'], count: number): void {
    addSegment(this.segments, { kind, old: this.oldPosition, new: this.newPosition }, count);
    if (kind !== 'inserted') this.oldPosition += count;
    if (kind !== 'deleted') this.newPosition += count;
  }
}

/**
 * Whether pairing two lists position by position gives no more differences than `ranges` do. Values
 * that recur can match by chance: `1 2` and `2 1` read better as two changes than as a deletion, a
 * match and an insertion.
 */
function isBetterInPlace(oldHashes: number[], newHashes: number[], ranges: CommonRange[]): boolean {
  if (oldHashes.length !== newHashes.length) return false;
  let differencesWithRanges = 0;
  let oldEnd = 0;
  let newEnd = 0;
  for (const { oldIndex, newIndex, count } of ranges) {
    differencesWithRanges += Math.max(oldIndex - oldEnd, newIndex - newEnd);
    oldEnd = oldIndex + count;
    newEnd = newIndex + count;
  }
  differencesWithRanges += Math.max(oldHashes.length - oldEnd, newHashes.length - newEnd);

  let differencesInPlace = 0;
  for (let i = 0; i < oldHashes.length; i++) {
    if (oldHashes[i] !== newHashes[i]) differencesInPlace++;
  }
  return differencesInPlace <= differencesWithRanges;
}
