import type { Location, SourceRange } from '../model/location';
import { encodeRaw } from './raw-text';

/**
 * Converts columns that count bytes, as OCaml's do, to the UTF-16 columns of the editor. Decode
 * `lines` with `decodeRaw`, so that a byte which is not valid UTF-8 still counts as one byte.
 */
export function toUtf16Range(location: Location, lines: string[]): SourceRange {
  if (location.columnUnit === 'utf16') return location;
  const { startLine, endLine } = location;
  return {
    startLine,
    endLine,
    startColumn: toUtf16Column(lines[startLine - 1] ?? '', location.startColumn),
    endColumn: toUtf16Column(lines[endLine - 1] ?? '', location.endColumn),
  };
}

function toUtf16Column(line: string, byteColumn: number): number {
  let bytes = 0;
  let column = 0;
  for (const character of line) {
    bytes += encodeRaw(character).length;
    if (bytes > byteColumn) break;
    column += character.length;
  }
  return column;
}
