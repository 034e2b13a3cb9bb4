// Reads the source map that compiled code links to.
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { encodedMap, FlattenMap, type EncodedSourceMap } from '@jridgewell/trace-mapping';
import { foldersUpFrom, isFile } from '../../common/files/folders';
import { MAP_LINK } from '../transform/source-kind';

export interface LinkedMap {
  /** With any sections joined, and its `sources` as absolute paths where they name files. */
  map: EncodedSourceMap;
  hasSections: boolean;
}

/** `undefined` if the code at `path` has no map, or one that cannot be read. `mapText` wins. */
export function linkedMap(code: string, path: string, mapText?: string): LinkedMap | undefined {
  const linkAt = mapText ? -1 : code.lastIndexOf(MAP_LINK);
  const url = linkAt < 0 ? '' : (/^\S+/.exec(code.slice(linkAt + MAP_LINK.length))?.[0] ?? '');
  if (!url && !mapText) return undefined;
  try {
    const file = mapText || url.startsWith('data:') ? undefined : mapFileOf(url, path);
    const text = mapText ?? (file ? readFileSync(file, 'utf8') : inlineText(url));
    const given = JSON.parse(text.replace(/^\uFEFF/, '')) as EncodedSourceMap;
    const hasSections = 'sections' in given;
    const map = hasSections ? encodedMap(FlattenMap(given)) : given;
    const folder = dirname(file ?? path);
    const sources = map.sources.map((source) => sourcePath(source ?? '', map.sourceRoot, folder));
    return { map: { ...map, sources, sourceRoot: undefined }, hasSections };
  } catch {
    return undefined;
  }
}

function inlineText(url: string): string {
  const comma = url.indexOf(',');
  const data = url.slice(comma + 1);
  const isBase64 = url.slice(0, comma).endsWith(';base64');
  return isBase64 ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data);
}

function mapFileOf(url: string, path: string): string | undefined {
  const asWritten = pathFrom(dirname(path), url);
  return isFile(asWritten) ? asWritten : pathFrom(dirname(path), decodeURIComponent(url));
}

function pathFrom(folder: string, name: string): string {
  return name.startsWith('file:') ? fileURLToPath(name) : resolve(folder, name);
}

/** Tools write a source as a path, as a URL, or as a name that starts at the project's folder. */
function sourcePath(source: string, sourceRoot: string | undefined, folder: string): string {
  const bundled = /^(?:webpack|turbopack):\/\/[^/]*\/(?:\[project\]\/)?(.*)/.exec(source)?.[1];
  const isRooted = sourceRoot && !isAbsolute(source) && !source.startsWith('file:');
  const candidates = bundled
    ? [...foldersUpFrom(folder)].map((above) => resolve(above, bundled))
    : [
        pathFrom(folder, isRooted ? `${sourceRoot.replace(/\/$/, '')}/${source}` : source),
        ...[...foldersUpFrom(folder)].map((above) => pathFrom(above, source)),
      ];
  return candidates.find(isFile) ?? candidates[0]!;
}
