/** A range in a source file. Lines count from 1, columns from 0, and the end is exclusive. */
export interface SourceRange {
  startLine: number;
  startColumn: number;
  endLine: number;
  endColumn: number;
}

export interface Location extends SourceRange {
  /** The path as it was recorded: usually relative to the folder of the build or the run. */
  path: string;
  /** OCaml counts columns in UTF-8 bytes; JavaScript and VS Code in UTF-16 code units. */
  columnUnit: 'byte' | 'utf16';
}

export function formatLocation(at: Location): string {
  return `${at.path}:${at.startLine}:${at.startColumn}-${at.endLine}:${at.endColumn}`;
}

/** ppx_minidebug gives `:0:0-0:0` to scopes that have no place in the source. */
export function pointsAtSource(location: Location | undefined): location is Location {
  return location !== undefined && location.path !== '' && location.startLine > 0;
}

export interface Point {
  line: number;
  column: number;
}

export function startOf({ startLine, startColumn }: SourceRange): Point {
  return { line: startLine, column: startColumn };
}

export function endOf({ endLine, endColumn }: SourceRange): Point {
  return { line: endLine, column: endColumn };
}

export function comparePoints(a: Point, b: Point): number {
  return a.line - b.line || a.column - b.column;
}

/** Both ends count as inside. */
export function containsPoint(range: SourceRange, point: Point): boolean {
  return comparePoints(startOf(range), point) <= 0 && comparePoints(point, endOf(range)) <= 0;
}

/** Where a recorded range lies in the file as it is now, after any edits. */
export interface MappedRange {
  range: SourceRange;
  /** The code has been deleted, and `range` is the place where it was. */
  isGone: boolean;
}
