// Resolves an import to a source file in the ways that TypeScript allows and Node does not:
// `./a.js` for a.ts, `./a` with no extension, a folder for its index file, and the `paths` of a
// tsconfig.
import { isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { isFile } from '../../common/files/folders';
import type { Project } from './project';

/** From an extension that tsc writes to the extensions of the sources that it is written for. */
const SOURCE_EXTENSIONS: Record<string, string[]> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};
/** The extensions that an import may leave out, in the order in which they are tried. */
const IMPLIED_EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.json'];

const RELATIVE_SPECIFIER = /^\.\.?(\/|$)/;
/** Such as `..` or `./lib/`, which cannot mean a file. */
const FOLDER_SPECIFIER = /(^|\/)\.{0,2}$/;

/** Returns undefined if the import is for Node to resolve, as that of a package is. */
export function resolveSource(
  specifier: string,
  importer: string,
  project: Project,
): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  const isPath = RELATIVE_SPECIFIER.test(specifier) || isAbsolute(specifier);
  if (!isPath) return project.mappedPaths(specifier, importer).map(sourceAt).find(Boolean);
  const path = resolve(dirname(importer), specifier);
  return FOLDER_SPECIFIER.test(specifier) ? indexFileIn(path) : sourceAt(path);
}

/** The file that an import of `path` means. If both a.ts and a.js exist, `a.js` means a.ts. */
export function sourceAt(path: string): string | undefined {
  const extension = extname(path);
  const stem = path.slice(0, path.length - extension.length);
  const candidates = [
    ...(SOURCE_EXTENSIONS[extension] ?? []).map((replacement) => stem + replacement),
    path,
    ...IMPLIED_EXTENSIONS.map((added) => path + added),
  ];
  return candidates.find(isFile) ?? indexFileIn(path);
}

function indexFileIn(folder: string): string | undefined {
  return IMPLIED_EXTENSIONS.map((extension) => join(folder, `index${extension}`)).find(isFile);
}
