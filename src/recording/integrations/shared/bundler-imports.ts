// How bundled code reaches our modules. They stay outside a bundle, since the runtime starts a thread
// from a file beside it.
import { pathToFileURL } from 'node:url';
import { withForwardSlashes } from '../../../common/files/folders';
import { API_MODULE, RUNTIME_MODULE } from '../../../common/model/site';
import { ownModule } from '../../project/resolve-source';

/** Rollup's. */
interface OutputOptions {
  format?: string;
  paths?: Record<string, string> | ((id: string) => string);
}

/** The names that code imports from one of our modules, as a list for braces. */
export function namesOf(specifier: string): string {
  return specifier === API_MODULE ? 'log, formatWith, printers, createTracer' : 'file';
}

/** An ES module that has Node load ours. Vite's development server cannot run CommonJS itself. */
export function requiringModule(specifier: string): string {
  const file = JSON.stringify(ownModule(specifier));
  return `import { createRequire } from 'node:module';
export const { ${namesOf(specifier)} } = createRequire(${file})(${file});`;
}

/** An ES module imports by URL, and a path such as `C:/app/runtime.js` is none. */
export function importingByUrl(output: OutputOptions): OutputOptions | undefined {
  const { format = 'es', paths } = output;
  if (!['es', 'esm', 'module'].includes(format)) return undefined;
  const files = [API_MODULE, RUNTIME_MODULE].map((name) => ownModule(name)!);
  const urls = new Map(files.map((file) => [withForwardSlashes(file), pathToFileURL(file).href]));
  return {
    ...output,
    paths:
      typeof paths === 'function'
        ? (id) => urls.get(id) ?? paths(id)
        : { ...paths, ...Object.fromEntries(urls) },
  };
}
