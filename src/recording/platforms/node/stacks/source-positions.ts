// Leads from a position in the code that runs to the position in its source.
import { findSourceMap, type SourceMap } from 'node:module';
import { isAbsolute, normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import { indexOf } from '../../../runtime/builtins';

/** Lines count from 1, and columns from 0. */
export interface FilePosition {
  path: string;
  line: number;
  column: number;
}

/** `nodeMap` is the script's source map, if Node has one. */
export type PositionMapper = (running: FilePosition, nodeMap?: SourceMap) => FilePosition;

let mapper: PositionMapper = throughMap;
/** Changes whenever the same position may have come to have another source. */
export let mappingVersion = (): number => 0;

/** For an integration, which knows of maps that Node does not, and of how trace code moves columns. */
export function setPositionMapper(newMapper: PositionMapper, version = mappingVersion): void {
  mapper = newMapper;
  mappingVersion = version;
}

export function sourcePositionOf(running: FilePosition, scriptName: string): FilePosition {
  try {
    return mapper(running, findSourceMap(scriptName));
  } catch {
    // The map is malformed, or the program has replaced a function that reading it needs.
    return running;
  }
}

/** A position that the map does not cover stays as it is. */
export function throughMap(running: FilePosition, map?: SourceMap): FilePosition {
  const entry = map?.findEntry(running.line - 1, running.column);
  if (!entry || !('originalSource' in entry) || !entry.originalSource) return running;
  const path = pathOfScript(entry.originalSource);
  return { path, line: entry.originalLine + 1, column: entry.originalColumn };
}

/** A name that is no file's, such as `node:fs`, stays as it is. */
export function pathOfScript(name: string): string {
  try {
    if (indexOf(name, 'file:') === 0) return fileURLToPath(name);
  } catch {
    return name;
  }
  return isAbsolute(name) ? normalize(name) : name;
}
