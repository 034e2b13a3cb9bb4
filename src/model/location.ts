/** A range in a source file. Lines count from 1, columns from 0, and the end is exclusive. */
export interface SourceRange {
  startLine: number;
  startColumn: number;
  endLine: number;
  endColumn: number;
}

export interface Location extends SourceRange {
  /** As recorded: usually relative to the folder of the build or the run. */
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
