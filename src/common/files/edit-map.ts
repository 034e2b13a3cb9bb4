// Finds the code of a recorded location in a file that may have been edited since it was traced.
// Lines are matched first, by a diff that ignores indentation. Within changed lines, tokens are
// matched.
import { comparePoints, endOf, startOf } from '../model/location';
import type { MappedRange, Location, Point, SourceRange } from '../model/location';
import { LINE_END } from '../model/text';
import { align, hunkAround, UNMATCHED, type IndexRange } from './align';
import { toUtf16Range } from './byte-columns';

/** A shorter line, such as `return x;`, may well have been written anew and not moved. */
const MIN_MOVED_LENGTH = 12;
const TOKEN = /[\p{ID_Continue}$]+|\S/gu;
const NAME = /[\p{ID_Continue}$]/u;

/** Which end of a range a point is. */
type Side = 'start' | 'end';

interface Token extends Point {
  text: string;
}

/** The tokens of a stretch of changed lines, before and after the edit. */
interface TokenDiff {
  old: Token[];
  present: Token[];
  matches: number[];
}

/**
 * Returns a function that finds recorded locations in the `present` text of a file. Without the
 * `recorded` text, it can tell only whether the file still has a line with that number.
 */
export function createLocator(
  recorded: string | undefined,
  present: string,
): (location: Location) => MappedRange {
  const lines = present.split(LINE_END);
  if (recorded === undefined) {
    return (location) => ({
      range: toUtf16Range(location, lines),
      isGone: location.startLine > lines.length,
    });
  }
  const editMap = new EditMap(recorded.replace(/^\uFEFF/, '').split(LINE_END), lines);
  return (location) => editMap.locate(location);
}

function tokensIn(lines: string[], { from, to }: IndexRange): Token[] {
  return lines.slice(from, to).flatMap((text, i) =>
    Array.from(text.matchAll(TOKEN), (token) => ({
      line: from + i + 1,
      column: token.index,
      text: token[0],
    })),
  );
}

function indentOf(line: string): number {
  return line.search(/\S|$/);
}

/** A `line` counts from 1, as in a location, and an `index` counts from 0. */
class EditMap {
  /** For each old line, the index of the same line in the present text. */
  private readonly lineMatches: number[];
  /**
   * By its text, the index of each line that the diff calls new. An old line may have moved there.
   */
  private readonly addedLines = new Map<string, number>();
  /** By the index of the first old line of each hunk. */
  private readonly tokenDiffs = new Map<number, TokenDiff>();

  constructor(
    private readonly old: string[],
    private readonly present: string[],
  ) {
    const oldTrimmed = old.map((line) => line.trim());
    const presentTrimmed = present.map((line) => line.trim());
    this.lineMatches = align(oldTrimmed, presentTrimmed);
    const matchedIndices = new Set(this.lineMatches);
    for (const [index, text] of presentTrimmed.entries()) {
      if (matchedIndices.has(index) || text.length < MIN_MOVED_LENGTH) continue;
      // If the same text was added twice, we cannot tell where the old line went.
      this.addedLines.set(text, this.addedLines.has(text) ? UNMATCHED : index);
    }
  }

  locate(recorded: SourceRange): MappedRange {
    const start = this.mapPoint(startOf(recorded), 'start');
    if (!start) return { range: this.placeOfDeleted(recorded), isGone: true };
    const end = this.mapEnd(recorded, start);
    const range = {
      startLine: start.line,
      startColumn: start.column,
      endLine: end.line,
      endColumn: end.column,
    };
    return { range, isGone: false };
  }

  /** An empty range at the place where the deleted code would be now. */
  private placeOfDeleted(recorded: SourceRange): SourceRange {
    const oldIndex = Math.max(0, Math.min(recorded.startLine, this.old.length) - 1);
    const line = hunkAround(this.lineMatches, oldIndex, this.present.length).present.from + 1;
    return { startLine: line, startColumn: 0, endLine: line, endColumn: 0 };
  }

  /**
   * If all the range's lines follow its mapped `start` unchanged, the end is found by counting
   * lines. The diff cannot be trusted there: a moved function ends in a brace, which it pairs with
   * any other brace.
   */
  private mapEnd(recorded: SourceRange, start: Point): Point {
    const shiftedEndLine = recorded.endLine + start.line - recorded.startLine;
    const isIntact = this.old
      .slice(recorded.startLine - 1, recorded.endLine)
      .every((text, i) => text.trim() === this.present[start.line - 1 + i]?.trim());
    const end = isIntact
      ? this.onSameLine(endOf(recorded), shiftedEndLine - 1)
      : this.mapPoint(endOf(recorded), 'end');
    if (end && comparePoints(start, end) <= 0) return end;
    const line = Math.min(shiftedEndLine, this.present.length);
    return { line, column: this.present[line - 1]!.length };
  }

  private mapPoint(point: Point, side: Side): Point | undefined {
    const oldIndex = point.line - 1;
    const matched = this.lineMatches[oldIndex];
    if (matched === undefined) return undefined;
    if (matched !== UNMATCHED) return this.onSameLine(point, matched);
    const moved = this.addedLines.get(this.old[oldIndex]!.trim()) ?? UNMATCHED;
    return moved === UNMATCHED ? this.inChangedLine(point, side) : this.onSameLine(point, moved);
  }

  /**
   * For a line that is now at `presentIndex`, and of which only the indentation may have changed.
   */
  private onSameLine({ line, column }: Point, presentIndex: number): Point {
    const shift = indentOf(this.present[presentIndex]!) - indentOf(this.old[line - 1]!);
    return { line: presentIndex + 1, column: Math.max(0, column + shift) };
  }

  /** Follows the token at the point, if enough of its line is left to call it the same line. */
  private inChangedLine({ line, column }: Point, side: Side): Point | undefined {
    const diff = this.tokenDiffAround(line - 1);
    const { old, matches } = diff;
    const indicesOnLine = old.flatMap((token, i) => (token.line === line ? i : []));
    const index =
      side === 'end'
        ? indicesOnLine.findLast((i) => old[i]!.column < column)
        : indicesOnLine.find((i) => old[i]!.column >= column);
    if (index === undefined) return undefined;

    const keptCount = indicesOnLine.filter((i) => matches[i] !== UNMATCHED).length;
    const isMostlyKept = keptCount > indicesOnLine.length / 2;
    const isKeptName = NAME.test(old[index]!.text) && matches[index] !== UNMATCHED;
    if (!isMostlyKept && !(isKeptName && keptCount > 1)) return undefined;

    const token = successorOf(diff, index, side);
    if (!token) return undefined;
    return { line: token.line, column: token.column + (side === 'end' ? token.text.length : 0) };
  }

  private tokenDiffAround(oldIndex: number): TokenDiff {
    const hunk = hunkAround(this.lineMatches, oldIndex, this.present.length);
    const known = this.tokenDiffs.get(hunk.old.from);
    if (known) return known;
    const old = tokensIn(this.old, hunk.old);
    const present = tokensIn(this.present, hunk.present);
    const textsOf = (tokens: Token[]): string[] => tokens.map(({ text }) => text);
    const diff = { old, present, matches: align(textsOf(old), textsOf(present)) };
    this.tokenDiffs.set(hunk.old.from, diff);
    return diff;
  }
}

/**
 * The old token itself if it is still there, or else the first or last token that has replaced it.
 */
function successorOf(
  { present, matches }: TokenDiff,
  oldIndex: number,
  side: Side,
): Token | undefined {
  const matched = matches[oldIndex]!;
  if (matched !== UNMATCHED) return present[matched];
  const { from, to } = hunkAround(matches, oldIndex, present.length).present;
  if (from >= to) return undefined;
  return side === 'end' ? present[to - 1] : present[from];
}
