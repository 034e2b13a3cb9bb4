// Inserting trace code moves the code after it. A table of shifts leads from a position in the
// instrumented code back to the original one, so that stack traces and coverage read as they do
// without tracing.
import { firstWhere } from './binary-search';

/** One changed range: its start and end in the instrumented code, and then in the original. */
export type Shift = [start: number, end: number, oldStart: number, oldEnd: number];

/** The shifts of each line, by its number from 1. Their positions are columns. Lines never move. */
export type ColumnShifts = Record<number, Shift[]>;

/** The text from `start` to `end` is replaced by `length` characters. */
export interface Replacement {
  start: number;
  end: number;
  length: number;
}

/** The line ends that V8 counts. */
const ENGINE_LINE_END = /\r\n?|[\n\u2028\u2029]/g;

export function shiftsOf(changes: Replacement[]): Shift[] {
  let growth = 0;
  return changes
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map(({ start, end, length }) => {
      const moved = start + growth;
      growth += length - (end - start);
      return [moved, moved + length, start, end];
    });
}

/** The original position. For a position inside added code, it is where that code was added. */
export function positionBefore(shifts: Shift[], position: number): number {
  const shift = shifts[firstWhere(shifts.length, (i) => shifts[i]![0] > position) - 1];
  if (!shift) return position;
  const [, end, oldStart, oldEnd] = shift;
  return position < end ? oldStart : oldEnd + position - end;
}

/** Turns shifts of offsets into shifts of columns. Both texts start at `firstColumn` of line 1. */
export function columnShiftsOf(
  before: string,
  after: string,
  shifts: Shift[],
  firstColumn = 0,
): ColumnShifts {
  const oldStarts = lineStartsOf(before, firstColumn);
  const starts = lineStartsOf(after, firstColumn);
  const byLine: ColumnShifts = {};
  for (const [start, end, oldStart, oldEnd] of shifts) {
    // A change that spans lines moves only what follows it on its last line.
    const line = firstWhere(starts.length, (i) => starts[i]! > end);
    const column = (offset: number): number => Math.max(0, offset - starts[line - 1]!);
    const oldColumn = (offset: number): number => Math.max(0, offset - oldStarts[line - 1]!);
    (byLine[line] ??= []).push([
      column(start),
      column(end),
      oldColumn(oldStart),
      oldColumn(oldEnd),
    ]);
  }
  return byLine;
}

function lineStartsOf(text: string, firstColumn: number): number[] {
  const laterStarts = Array.from(
    text.matchAll(ENGINE_LINE_END),
    (end) => end.index + end[0].length,
  );
  return [-firstColumn, ...laterStarts];
}
