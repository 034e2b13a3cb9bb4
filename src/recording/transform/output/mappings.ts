// A source map, turned into offsets and seen from one of its sources. Throughout this folder, an
// *origin* is the offset in the source that a piece of compiled code came from.
import { decodedMappings, TraceMap, type SourceMapSegment } from '@jridgewell/trace-mapping';
import type ts from 'typescript';
import { firstWhere } from '../../../common/model/binary-search';
import { contains, type OffsetRange } from '../syntax/offsets';

/** A source map's segments, for each line of the compiled code. */
export type SegmentsByLine = readonly (readonly SourceMapSegment[])[];

/**
 * Of the `total` mappings in a range of compiled code, `shared` come from a range of the source.
 */
export interface MappingCounts {
  shared: number;
  total: number;
}

/** The origin of code that came from another source, or that has no mapping. */
const NO_ORIGIN = -1;

export function decodeMappings(mappings: string): SegmentsByLine {
  return decodedMappings(new TraceMap({ version: 3, sources: [], names: [], mappings }));
}

export class Mappings {
  /**
   * Parallel arrays, with each mapping's offset in the compiled code (ascending) and its origin.
   */
  private readonly offsets: number[] = [];
  private readonly origins: number[] = [];
  /** False if a mapping points into a word or past the end of a line, as after an edit. */
  readonly fitsSource: boolean = true;

  /** `sourceIndex` is the position of `source` in the source map's `sources`. */
  constructor(
    readonly compiled: ts.SourceFile,
    readonly source: ts.SourceFile,
    segments: SegmentsByLine,
    sourceIndex: number,
  ) {
    const sourceLineStarts = source.getLineStarts();
    for (const [line, lineStart] of compiled.getLineStarts().entries()) {
      for (const [column, index, sourceLine = 0, sourceColumn = 0] of segments[line] ?? []) {
        if (index === undefined) continue;
        const origin = (sourceLineStarts[sourceLine] ?? Infinity) + sourceColumn;
        this.offsets.push(lineStart + column);
        this.origins.push(index === sourceIndex ? origin : NO_ORIGIN);
        if (index !== sourceIndex) continue;
        const isPastLine = origin > (sourceLineStarts[sourceLine + 1] ?? source.end + 1);
        const isInWord = /^[a-z]{2}$/i.test(source.text.slice(origin - 1, origin + 1));
        if (isPastLine || isInWord) this.fitsSource = false;
      }
    }
  }

  /** The mappings that lead to this source. `offset` is in the compiled code. */
  *all(): Generator<{ offset: number; origin: number }> {
    for (const [i, origin] of this.origins.entries()) {
      if (origin !== NO_ORIGIN) yield { offset: this.offsets[i]!, origin };
    }
  }

  /** The origins of the mappings in a range of the compiled code. */
  originsIn({ start, end }: OffsetRange): number[] {
    return this.origins.slice(this.firstIndexFrom(start), this.firstIndexFrom(end));
  }

  /** The origin of the last mapping at or before an offset in the compiled code. */
  originAt(offset: number): number {
    return this.origins[this.firstIndexFrom(offset + 1) - 1] ?? NO_ORIGIN;
  }

  /** Whether any code in the `compiled` range came from the `source` range. */
  comesFrom(compiled: OffsetRange, source: OffsetRange): boolean {
    return this.originsIn(compiled).some((origin) => contains(source, origin));
  }

  count(compiled: OffsetRange, source: OffsetRange): MappingCounts {
    const origins = this.originsIn(compiled);
    const shared = origins.filter((origin) => contains(source, origin)).length;
    return { shared, total: origins.length };
  }

  private firstIndexFrom(offset: number): number {
    return firstWhere(this.offsets.length, (i) => this.offsets[i]! >= offset);
  }
}
