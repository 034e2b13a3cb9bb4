// From a recorded location to a file on this machine, and to an editor's columns in it.
import { dirname, isAbsolute, join } from 'node:path';
import type { Location, SourceRange } from '../model/location';
import { LINE_END } from '../model/text';
import { foldersUpFrom, isFile, isInside } from './folders';
import { encodeRaw } from './raw-text';

export interface Whereabouts {
  tracePath: string;
  /** The folder that the program ran in, if the trace says. */
  recordedRoot?: string;
  workspaceFolders: string[];
}

/** A trace may have been copied along with its project, so the recorded root is not trusted first. */
export function findSource(path: string, where: Whereabouts): string | undefined {
  if (isAbsolute(path)) return isFile(path) ? path : undefined;
  const { recordedRoot, workspaceFolders, tracePath } = where;
  const root = recordedRoot && isAbsolute(recordedRoot) ? [recordedRoot] : [];
  const isOpen = (file: string): boolean => workspaceFolders.some((one) => isInside(one, file));
  const found = [...root, ...foldersUpFrom(dirname(tracePath)), ...workspaceFolders]
    .map((folder) => join(folder, path))
    .filter(isFile);
  // Dune builds and runs among copies of the sources.
  const originals = found.filter((file) => !/[\\/]_build[\\/]/.test(file));
  return originals.find(isOpen) ?? originals[0] ?? found[0];
}

/** `text` is the file as `decodeRaw` reads it, so that each of its bytes is accounted for. */
export function toUtf16Range(location: Location, text: string): SourceRange {
  if (location.columnUnit === 'utf16') return location;
  const lines = text.split(LINE_END);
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
