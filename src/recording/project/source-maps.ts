// Reads the source map that compiled code links to.
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { encodedMap, FlattenMap, type EncodedSourceMap } from '@jridgewell/trace-mapping';
import { foldersUpFrom, isFile } from '../../common/files/folders';
import { MAP_LINK } from '../transform/source-kind';

export interface LinkedMap {
  /** The map with any sections merged into one, and with absolute paths as its `sources`. */
  map: EncodedSourceMap;
  /** Whether the original was an index map, which is made of several maps. */
  hasSections: boolean;
}

/** Such as `webpack://app/./src/a.ts` or `turbopack:///[project]/src/a.ts`. */
const BUNDLER_URL = /^(?:webpack|turbopack):\/\/[^/]*\/(?:\[project\]\/)?(.*)/;

/**
 * The source map of `code`, which is the content of the file at `path`. If `mapText` is given, it
 * is used in place of the link. Returns undefined if there is no map, or if the map cannot be read.
 */
export function readLinkedMap(code: string, path: string, mapText?: string): LinkedMap | undefined {
  try {
    if (mapText) return parseMap(mapText, dirname(path));
    const url = mapUrlIn(code);
    if (!url) return undefined;
    if (url.startsWith('data:')) return parseMap(decodeDataUrl(url), dirname(path));
    const mapPath = mapPathOf(url, dirname(path));
    return parseMap(readFileSync(mapPath, 'utf8'), dirname(mapPath));
  } catch {
    return undefined;
  }
}

function mapUrlIn(code: string): string | undefined {
  const linkStart = code.lastIndexOf(MAP_LINK);
  return linkStart < 0 ? undefined : /^\S+/.exec(code.slice(linkStart + MAP_LINK.length))?.[0];
}

/** The map's relative paths start at `folder`. */
function parseMap(text: string, folder: string): LinkedMap {
  const parsed = JSON.parse(text.replace(/^\uFEFF/, '')) as EncodedSourceMap;
  const hasSections = 'sections' in parsed;
  const map = hasSections ? encodedMap(FlattenMap(parsed)) : parsed;
  const sources = map.sources.map((source) => sourcePath(source ?? '', map.sourceRoot, folder));
  return { map: { ...map, sources, sourceRoot: undefined }, hasSections };
}

function decodeDataUrl(url: string): string {
  const comma = url.indexOf(',');
  const data = url.slice(comma + 1);
  const isBase64 = url.slice(0, comma).endsWith(';base64');
  return isBase64 ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data);
}

/** Some tools percent-encode the file's name, and others do not. */
function mapPathOf(url: string, folder: string): string {
  const asWritten = pathFrom(folder, url);
  return isFile(asWritten) ? asWritten : pathFrom(folder, decodeURIComponent(url));
}

function pathFrom(folder: string, pathOrUrl: string): string {
  return pathOrUrl.startsWith('file:') ? fileURLToPath(pathOrUrl) : resolve(folder, pathOrUrl);
}

function sourcePath(source: string, sourceRoot: string | undefined, folder: string): string {
  const candidates = candidatePaths(source, sourceRoot, folder);
  return candidates.find(isFile) ?? candidates[0]!;
}

/**
 * A source should be named from the map's folder. But many tools name it from the project's folder,
 * which the map does not identify, so each folder above the map's is tried too.
 */
function candidatePaths(source: string, sourceRoot: string | undefined, folder: string): string[] {
  const ancestors = [...foldersUpFrom(folder)];
  const pathInProject = BUNDLER_URL.exec(source)?.[1];
  if (pathInProject) return ancestors.map((ancestor) => resolve(ancestor, pathInProject));
  const usesRoot = sourceRoot && !isAbsolute(source) && !source.startsWith('file:');
  const withRoot = usesRoot ? `${sourceRoot.replace(/\/$/, '')}/${source}` : source;
  return [pathFrom(folder, withRoot), ...ancestors.map((ancestor) => pathFrom(ancestor, source))];
}
