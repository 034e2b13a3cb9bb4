// The children of one scope in two runs, merged into one list. A "merged position" counts the
// children of the new run together with those that only the old run has.
import { firstWhere } from '../../../common/model/binary-search';
import type { ScopeId } from '../../../common/model/ids';
import type { AlignedSegment } from './segments';
import type { ChildBatch } from './subtree-hashes';

export interface Alignment {
  /** The scope in the old run, and in the new run. */
  oldList: ScopeId;
  list: ScopeId;
  segments: AlignedSegment[];
  /** The number of merged children. */
  count: number;
  /** Which batches hold the children. That is needed to align their own children in turn. */
  oldBatches: ChildBatch[];
  newBatches: ChildBatch[];
}

/** One merged child, with its position in each run that has it. */
export interface AlignedChild {
  kind: AlignedSegment['kind'];
  old?: number;
  new?: number;
}

/** The index of the segment that holds a merged position, or `segments.length` if none does. */
export function segmentIndexAt({ segments }: Alignment, mergedPosition: number): number {
  return firstWhere(
    segments.length,
    (i) => segments[i]!.mergedStart + segments[i]!.count > mergedPosition,
  );
}

export function alignedChildAt(alignment: Alignment, mergedPosition: number): AlignedChild {
  const segment = alignment.segments[segmentIndexAt(alignment, mergedPosition)];
  if (!segment) return { kind: 'same' };
  const { kind, oldStart, newStart, mergedStart } = segment;
  const offset = mergedPosition - mergedStart;
  return {
    kind,
    old: kind === 'inserted' ? undefined : oldStart + offset,
    new: kind === 'deleted' ? undefined : newStart + offset,
  };
}

/** The merged position of the child that is at `newPosition` in the new run. */
export function toMergedPosition({ segments, count }: Alignment, newPosition: number): number {
  const segment =
    segments[firstWhere(segments.length, (i) => newEndOf(segments[i]!) > newPosition)];
  return segment ? segment.mergedStart + newPosition - segment.newStart : count;
}

function newEndOf({ kind, newStart, count }: AlignedSegment): number {
  return kind === 'deleted' ? newStart : newStart + count;
}
