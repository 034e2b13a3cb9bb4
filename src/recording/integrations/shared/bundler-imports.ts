// How code that a bundler has built imports `typetrace` and `typetrace/runtime`. Those must stay
// external, because the runtime starts its writer thread from a file that lies beside it in dist/.
import { pathToFileURL } from 'node:url';
import { withForwardSlashes } from '../../../common/files/folders';
import { API_MODULE, RUNTIME_MODULE } from '../../../common/model/site';
import { ownModulePath } from '../../project/own-modules';

interface RollupOutputOptions {
  format?: string;
  /** From the id of an external module to what the output imports in its place. */
  paths?: Record<string, string> | ((id: string) => string);
}

/** The names that code may import from one of our modules, separated by commas. */
export function exportedNamesOf(specifier: string): string {
  return specifier === API_MODULE ? 'log, formatWith, printers, createTracer' : 'file';
}

/** An ES module that has Node require ours, since Vite's development server cannot run CommonJS. */
export function esModuleRequiring(specifier: string): string {
  const file = JSON.stringify(ownModulePath(specifier));
  return `import { createRequire } from 'node:module';
export const { ${exportedNamesOf(specifier)} } = createRequire(${file})(${file});`;
}

/**
 * Makes Rollup's ES output import our modules by file URL. Node would take the `C:` of a path such
 * as `C:/app/runtime.js` for a URL's scheme. Returns undefined for other formats, which need no
 * change.
 */
export function withImportsByUrl(output: RollupOutputOptions): RollupOutputOptions | undefined {
  const { format = 'es', paths } = output;
  if (!['es', 'esm', 'module'].includes(format)) return undefined;
  const files = [API_MODULE, RUNTIME_MODULE].map((name) => ownModulePath(name)!);
  const urls = new Map(files.map((file) => [withForwardSlashes(file), pathToFileURL(file).href]));
  if (typeof paths === 'function') return { ...output, paths: (id) => urls.get(id) ?? paths(id) };
  return { ...output, paths: { ...paths, ...Object.fromEntries(urls) } };
}
