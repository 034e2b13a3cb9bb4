import Module from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readTextFile } from '../files/text-file';
import { codeOf } from '../model/input-error';
import { isInstrumented, needsCompiling } from '../transform/source-kind';
import { isDependency } from './project';
import { ownModule, resolveSource } from './resolve-source';
import type { Sources } from './sources';

interface Loading {
  id: string;
  filename?: string | null;
  _compile(this: Loading, code: string, path: string, format?: string): unknown;
}

/** The parts of Node's CommonJS loader that every require hook relies on. */
interface Loader {
  prototype: Loading;
  _extensions: Record<string, (module: Loading, path: string) => void>;
  _resolveFilename(this: Loader, request: string, parent?: Loading, ...rest: unknown[]): string;
}

const loader = Module as unknown as Loader;

/** `beforeCode` is given where the hooks for `import` are not synchronous. */
export function installCommonJsHooks(sources: Sources, beforeCode?: (code: string) => void): void {
  hookResolution(sources);
  const compile = loader.prototype._compile;
  let compiledByUs: string | undefined;

  const traced = (code: string, path: string, format?: string): string => {
    if (code === compiledByUs || isInstrumented(code)) return code;
    if (!needsCompiling(path)) return sources.instrument(path, code);
    // Another hook, such as tsx or ts-node, has compiled this, and the annotations are gone.
    const isTraced = format !== 'module' && sources.project.isTraced(path, readTextFile(path));
    const own = isTraced ? sources.compile(path, 'commonjs') : undefined;
    return own?.format === 'commonjs' ? own.code : code;
  };
  loader.prototype._compile = function (given, path, format) {
    const code = traced(given, path, format);
    if (dirname(path) !== __dirname) beforeCode?.(code);
    return compile.call(this, code, path, format);
  };

  const load = (module: Loading, path: string): void => {
    const isMain = module.id === '.';
    const { code, format } = sources.compile(path, isMain ? undefined : 'commonjs');
    if (format === 'module') beforeCode?.('import');
    const canRequireModules = (process.features as { require_module?: boolean }).require_module;
    if (format === 'module' && isMain && !canRequireModules) {
      return void import(pathToFileURL(path).href);
    }
    // Hooks on another thread do not see what a required module imports.
    if (format === 'module' && !isMain && beforeCode) throw mustBeImported(path);
    module._compile((compiledByUs = code), path, format);
  };
  for (const ending of ['.ts', '.tsx', '.cts', '.mts', '.jsx']) loader._extensions[ending] = load;
}

function hookResolution({ project }: Sources): void {
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = (request, parent, ...rest) => {
    const importer = parent?.filename;
    const own = ownModule(request);
    if (own) return own;
    const isFirst = importer && needsCompiling(importer);
    const source = isFirst ? resolveSource(request, importer, project) : undefined;
    try {
      return resolveFilename.call(loader, source ?? request, parent, ...rest);
    } catch (error) {
      const mayRetry = codeOf(error) === 'MODULE_NOT_FOUND' && importer && !isDependency(importer);
      const fallback = mayRetry && resolveSource(request, importer, project);
      if (!fallback) throw error;
      return resolveFilename.call(loader, fallback, parent, ...rest);
    }
  };
}

function mustBeImported(path: string): Error {
  const message = `${path} uses top-level await or import.meta, so it must be imported, not required.`;
  return Object.assign(new Error(message), { code: 'ERR_REQUIRE_ESM' });
}
