// Aligned segments, and how they are amended for children that are not to count as differences.
// Such a child of the new run becomes `same`. One of the old run gets no segment, and is not shown.

/** Consecutive merged children that are all of one kind. */
export interface AlignedSegment {
  /** `paired` children stand for each other in the two runs, but are not the same. */
  kind: 'same' | 'paired' | 'deleted' | 'inserted';
  /** The segment's first position among the old children, the new children, and both merged. */
  oldStart: number;
  newStart: number;
  mergedStart: number;
  count: number;
}

type Kind = AlignedSegment['kind'];

/** One merged child. If a run lacks it, the position is that of the run's next child. */
export interface MergedChild {
  kind: Kind;
  old: number;
  new: number;
}

/** Appends `count` children, from `first` on. They join the last segment if they continue it. */
export function addSegment(segments: AlignedSegment[], first: MergedChild, count = 1): void {
  if (count === 0) return;
  const { kind } = first;
  const last = segments.at(-1);
  if (last?.kind === kind && (kind === 'inserted' || last.oldStart + last.count === first.old)) {
    last.count += count;
    return;
  }
  const mergedStart = last ? last.mergedStart + last.count : 0;
  segments.push({ kind, oldStart: first.old, newStart: first.new, mergedStart, count });
}

export function* childrenIn(segment: AlignedSegment): Generator<MergedChild> {
  const { kind, oldStart, newStart, count } = segment;
  for (let n = 0; n < count; n++) {
    yield {
      kind,
      old: kind === 'inserted' ? oldStart : oldStart + n,
      new: kind === 'deleted' ? newStart : newStart + n,
    };
  }
}

export function withoutExcused(
  segments: AlignedSegment[],
  isExcused: (child: MergedChild) => boolean,
): AlignedSegment[] {
  const amended: AlignedSegment[] = [];
  for (const segment of segments) {
    const { kind, oldStart, newStart, count } = segment;
    if (kind === 'same') {
      addSegment(amended, { kind, old: oldStart, new: newStart }, count);
      continue;
    }
    for (const child of childrenIn(segment)) {
      if (!isExcused(child)) addSegment(amended, child);
      else if (kind !== 'deleted') addSegment(amended, { ...child, kind: 'same' });
    }
  }
  return amended;
}

/**
 * Takes segments that align only the children at `oldPositions` and `newPositions`, and returns
 * those for all the children, of which the new run has `newCount`.
 */
export function withLeftOut(
  segments: AlignedSegment[],
  oldPositions: number[],
  newPositions: number[],
  newCount: number,
): AlignedSegment[] {
  const amended: AlignedSegment[] = [];
  let nextNew = 0;
  const addLeftOut = (old: number, newEnd: number): void => {
    addSegment(amended, { kind: 'same', old, new: nextNew }, newEnd - nextNew);
    nextNew = newEnd;
  };
  for (const segment of segments) {
    for (const child of childrenIn(segment)) {
      const old = oldPositions[child.old] ?? 0;
      if (child.kind !== 'deleted') addLeftOut(old, newPositions[child.new]!);
      addSegment(amended, { kind: child.kind, old, new: nextNew });
      if (child.kind !== 'deleted') nextNew++;
    }
  }
  addLeftOut(0, newCount);
  return amended;
}
