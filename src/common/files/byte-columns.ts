import type { Location, SourceRange } from '../model/location';
import { encodeRaw } from './raw-text';

/** `lines` are the file's as `decodeRaw` reads them, so that each of their bytes is accounted for. */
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
  let [bytes, column] = [0, 0];
  for (const character of line) {
    bytes += encodeRaw(character).length;
    if (bytes > byteColumn) break;
    column += character.length;
  }
  return column;
}
