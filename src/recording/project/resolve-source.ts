import { isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { distPath } from '../../common/bundles/dist';
import { isFile } from '../../common/files/folders';
import { API_MODULE, RUNTIME_MODULE } from '../../common/model/site';
import type { Project } from './project';

const SOURCES_OF: Record<string, string[]> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};
const ENDINGS = ['.ts', '.tsx', '.js', '.jsx', '.json'];

/** Our own modules come from the copy that runs the program, which need not have it installed. */
export function ownModule(specifier: string): string | undefined {
  if (specifier === API_MODULE) return distPath('api.js');
  return specifier === RUNTIME_MODULE ? distPath('runtime.js') : undefined;
}

/** The file that TypeScript would find for an import, where that is not simply Node's. */
export function resolveSource(
  specifier: string,
  importer: string,
  project: Project,
): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  const isPath = /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);
  if (!isPath) return project.mappedPaths(specifier, importer).map(sourceAt).find(Boolean);
  const path = resolve(dirname(importer), specifier);
  return /(^|\/)\.{0,2}$/.test(specifier) ? indexOf(path) : sourceAt(path);
}

export function sourceAt(path: string): string | undefined {
  const ending = extname(path);
  const stem = path.slice(0, path.length - ending.length);
  const swapped = (SOURCES_OF[ending] ?? []).map((source) => stem + source);
  return [...swapped, path, ...ENDINGS.map((added) => path + added)].find(isFile) ?? indexOf(path);
}

function indexOf(folder: string): string | undefined {
  return ENDINGS.map((ending) => join(folder, `index${ending}`)).find(isFile);
}
