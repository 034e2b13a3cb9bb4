// Trace code moves the code after it. These tables lead from a position in instrumented code back to
// where that was before, so that stack traces and coverage read as they do untraced.
import { firstWhere } from './binary-search';

/** One changed stretch: its start and end in the instrumented code, then in the code before. */
export type Shift = [start: number, end: number, oldStart: number, oldEnd: number];

/** By line, from 1. Positions are columns, from 0. Lines never move. */
export type ColumnShifts = Record<number, Shift[]>;

/** The text from `start` to `end` is replaced by `length` characters. */
export interface Change {
  start: number;
  end: number;
  length: number;
}

/** What ends a line for the engine. */
const ENGINE_LINE_END = /\r\n?|[\n\u2028\u2029]/g;

export function shiftsOf(changes: Change[]): Shift[] {
  let growth = 0;
  return changes
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map(({ start, end, length }) => {
      const moved = start + growth;
      growth += length - (end - start);
      return [moved, moved + length, start, end];
    });
}

/** Where `position` was before. One inside added code goes to the place where that was added. */
export function positionBefore(shifts: Shift[], position: number): number {
  const shift = shifts[firstWhere(shifts.length, (i) => shifts[i]![0] > position) - 1];
  if (!shift) return position;
  return position < shift[1] ? shift[2] : shift[3] + position - shift[1];
}

/** `shifts` by line. Both texts start at `firstColumn` of their first line. */
export function columnShiftsOf(
  before: string,
  after: string,
  shifts: Shift[],
  firstColumn = 0,
): ColumnShifts {
  const [oldStarts, starts] = [before, after].map((text) => [
    -firstColumn,
    ...Array.from(text.matchAll(ENGINE_LINE_END), (end) => end.index + end[0].length),
  ]) as [number[], number[]];
  const byLine: ColumnShifts = {};
  for (const [start, end, oldStart, oldEnd] of shifts) {
    // A change that spans lines moves only what follows it on its last one.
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
