import type { Location } from './location';

/** `"file.ml":12:4`, with or without an end, as ppx_minidebug writes places in text. */
export const QUOTED_LOCATION = /"([^"\r\n]{1,1000})":(\d+):(\d+)(?:-(\d+):(\d+))?/g;

/** The location that a match of `QUOTED_LOCATION` names. */
export function quotedLocation(match: string[]): Location {
  const [, path = '', line, column, endLine = line, endColumn = column] = match;
  return {
    path,
    startLine: Number(line),
    startColumn: Number(column),
    endLine: Number(endLine),
    endColumn: Number(endColumn),
    columnUnit: 'byte',
  };
}
