// From a recorded location to the same code in a file that may have been edited since.
import { diffArrays } from 'diff';
import { comparePoints, endOf, startOf } from '../model/location';
import type { Located, Location, Point, SourceRange } from '../model/location';
import { LINE_END } from '../model/text';
import { toUtf16Range } from './byte-columns';

const MAX_DIFF_MS = 1000;
/** A shorter line, such as `return x;`, may well have been written anew and not moved. */
const MIN_MOVED_LENGTH = 12;
const TOKEN = /[\p{ID_Continue}$]+|\S/gu;

type Span = [from: number, to: number];

interface Token extends Point {
  text: string;
}

/** With no `recorded` text, all that can be told is whether the line is still there. */
export function locator(
  recorded: string | undefined,
  present: string,
): (location: Location) => Located {
  const lines = present.split(LINE_END);
  const map =
    recorded === undefined
      ? undefined
      : new EditMap(recorded.replace(/^\uFEFF/, '').split(LINE_END), lines);
  return (location) =>
    map?.locate(location) ?? {
      range: toUtf16Range(location, lines),
      isGone: location.startLine > lines.length,
    };
}

/** For each of `old`, the index of the same item in `present`, or -1. */
function matches(old: string[], present: string[]): number[] {
  const result = Array<number>(old.length).fill(-1);
  let [from, to] = [0, 0];
  for (const { added, removed, count } of diffArrays(old, present, { timeout: MAX_DIFF_MS }) ??
    []) {
    if (!added && !removed) for (let i = 0; i < count; i++) result[from + i] = to + i;
    if (!added) from += count;
    if (!removed) to += count;
  }
  return result;
}

/** The run of unmatched items around `at`, and what stands in its place. */
function hunkAround(
  matched: number[],
  at: number,
  presentLength: number,
): [old: Span, present: Span] {
  let [from, to] = [at, at];
  while (matched[from - 1] === -1) from--;
  while (matched[to] === -1) to++;
  return [
    [from, to],
    [(matched[from - 1] ?? -1) + 1, matched[to] ?? presentLength],
  ];
}

function tokensIn(lines: string[], [from, to]: Span): Token[] {
  return lines.slice(from, to).flatMap((text, i) =>
    Array.from(text.matchAll(TOKEN), (token) => ({
      line: from + i + 1,
      column: token.index,
      text: token[0],
    })),
  );
}

class EditMap {
  private readonly matched: number[];
  private readonly hunks = new Map<number, { old: Token[]; present: Token[]; matched: number[] }>();
  /** By their text, the lines that only the present file has, and only once. */
  private readonly arrivals = new Map<string, number>();

  constructor(
    private readonly old: string[],
    private readonly present: string[],
  ) {
    const trimmed = present.map((line) => line.trim());
    this.matched = matches(
      old.map((line) => line.trim()),
      trimmed,
    );
    const taken = new Set(this.matched);
    trimmed.forEach((text, i) => {
      if (!taken.has(i) && text.length >= MIN_MOVED_LENGTH)
        this.arrivals.set(text, this.arrivals.has(text) ? -1 : i);
    });
  }

  locate(recorded: SourceRange): Located {
    const start = this.point(startOf(recorded), false);
    if (!start) {
      const at = Math.max(0, Math.min(recorded.startLine, this.old.length) - 1);
      const line = hunkAround(this.matched, at, this.present.length)[1][0] + 1;
      return {
        range: { startLine: line, startColumn: 0, endLine: line, endColumn: 0 },
        isGone: true,
      };
    }
    const end = this.endAfter(start, recorded);
    const range = {
      startLine: start.line,
      startColumn: start.column,
      endLine: end.line,
      endColumn: end.column,
    };
    return { range, isGone: false };
  }

  /** The last line of a moved function is a brace, which a diff pairs with any other. */
  private endAfter(start: Point, recorded: SourceRange): Point {
    const shifted = recorded.endLine + start.line - recorded.startLine;
    const isIntact = this.old
      .slice(recorded.startLine - 1, recorded.endLine)
      .every((text, i) => text.trim() === this.present[start.line - 1 + i]?.trim());
    const end = isIntact
      ? this.onLine(endOf(recorded), shifted - 1)
      : this.point(endOf(recorded), true);
    if (end && comparePoints(start, end) <= 0) return end;
    const line = Math.min(shifted, this.present.length);
    return { line, column: this.present[line - 1]!.length };
  }

  private point(point: Point, isEnd: boolean): Point | undefined {
    const at = point.line - 1;
    if (this.matched[at] === undefined) return undefined;
    const same =
      this.matched[at] >= 0 ? this.matched[at] : (this.arrivals.get(this.old[at]!.trim()) ?? -1);
    return same >= 0 ? this.onLine(point, same) : this.inChangedLine(point, isEnd);
  }

  private onLine({ line, column }: Point, index: number): Point {
    const shift = this.present[index]!.search(/\S|$/) - this.old[line - 1]!.search(/\S|$/);
    return { line: index + 1, column: Math.max(0, column + shift) };
  }

  /** A line counts as still there if most of it is, and a word that was replaced leads to its successor. */
  private inChangedLine({ line, column }: Point, isEnd: boolean): Point | undefined {
    const [oldSpan, presentSpan] = hunkAround(this.matched, line - 1, this.present.length);
    let hunk = this.hunks.get(oldSpan[0]);
    if (!hunk) {
      const [old, present] = [tokensIn(this.old, oldSpan), tokensIn(this.present, presentSpan)];
      const matched = matches(
        old.map(({ text }) => text),
        present.map(({ text }) => text),
      );
      this.hunks.set(oldSpan[0], (hunk = { old, present, matched }));
    }
    const { old, present, matched } = hunk;
    const onLine = old.flatMap((token, i) => (token.line === line ? i : []));
    const at = isEnd
      ? onLine.findLast((i) => old[i]!.column < column)
      : onLine.find((i) => old[i]!.column >= column);
    if (at === undefined) return undefined;
    const kept = onLine.filter((i) => matched[i]! >= 0).length;
    const isName = /[\p{ID_Continue}$]/u.test(old[at]!.text);
    if (2 * kept <= onLine.length && !(isName && matched[at]! >= 0 && kept > 1)) return undefined;
    const [, [from, to]] = hunkAround(matched, at, present.length);
    const token =
      matched[at]! >= 0
        ? present[matched[at]!]
        : from < to
          ? present[isEnd ? to - 1 : from]
          : undefined;
    return token && { line: token.line, column: token.column + (isEnd ? token.text.length : 0) };
  }
}
