// What a source map says about one source: where each piece of the compiled code came from.
import type { SourceMapSegment } from '@jridgewell/trace-mapping';
import ts from 'typescript';
import { firstWhere } from '../../../common/model/binary-search';
import type { Span } from '../walk/walk';

/** The origin of a mapping that is for another source, or for none. */
const ELSEWHERE = -1;

export function contains({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

/** The innermost node around `offset`, counting the comments and spaces before a node as its own. */
export function nodeAt(file: ts.SourceFile, offset: number): ts.Node {
  const ifAround = (node: ts.Node | undefined): ts.Node | undefined =>
    node && node.pos <= offset && offset < node.end ? node : undefined;
  const inList = (nodes: ts.NodeArray<ts.Node>): ts.Node | undefined =>
    ifAround(nodes[firstWhere(nodes.length, (i) => nodes[i]!.end > offset)]);
  let node: ts.Node = file;
  for (let child; (child = ts.forEachChild(node, ifAround, inList));) node = child;
  return node;
}

export class Positions {
  /** For each mapping, in order: its offset in the compiled code, and its origin in the source. */
  private readonly offsets: number[] = [];
  private readonly origins: number[] = [];
  /** False if a mapping points into a word or past a line's end: the source has been edited. */
  readonly fitsSource: boolean = true;

  /** `lines` are the decoded mappings, in which `source` has the number `sourceIndex`. */
  constructor(
    readonly output: ts.SourceFile,
    readonly source: ts.SourceFile,
    lines: readonly (readonly SourceMapSegment[])[],
    sourceIndex: number,
  ) {
    const sourceLines = source.getLineStarts();
    for (const [line, lineStart] of output.getLineStarts().entries()) {
      for (const [column, from, sourceLine = 0, sourceColumn = 0] of lines[line] ?? []) {
        if (from === undefined) continue;
        const origin = (sourceLines[sourceLine] ?? Infinity) + sourceColumn;
        this.offsets.push(lineStart + column);
        this.origins.push(from === sourceIndex ? origin : ELSEWHERE);
        if (from !== sourceIndex) continue;
        const isPastLine = origin > (sourceLines[sourceLine + 1] ?? source.end + 1);
        const isInWord = /^[a-z]{2}$/i.test(source.text.slice(origin - 1, origin + 1));
        if (isPastLine || isInWord) this.fitsSource = false;
      }
    }
  }

  /** Each mapping of this source, as its offset in the compiled code and its origin. */
  *all(): Generator<[number, number]> {
    for (const [i, origin] of this.origins.entries()) {
      if (origin !== ELSEWHERE) yield [this.offsets[i]!, origin];
    }
  }

  /** The origins of the mappings within `compiled`. */
  originsIn(compiled: Span): number[] {
    return this.origins.slice(this.indexFrom(compiled.start), this.indexFrom(compiled.end));
  }

  /** The origin of the last mapping at or before `offset`. */
  originAt(offset: number): number {
    return this.origins[this.indexFrom(offset + 1) - 1] ?? ELSEWHERE;
  }

  /** Whether some of `compiled` came from `written`. */
  overlaps(compiled: Span, written: Span): boolean {
    return this.originsIn(compiled).some((origin) => contains(written, origin));
  }

  /** Counts the mappings in `compiled` that came from `written`, and all of them. */
  count(compiled: Span, written: Span): { shared: number; all: number } {
    const origins = this.originsIn(compiled);
    const shared = origins.filter((origin) => contains(written, origin)).length;
    return { shared, all: origins.length };
  }

  private indexFrom(offset: number): number {
    return firstWhere(this.offsets.length, (i) => this.offsets[i]! >= offset);
  }
}
