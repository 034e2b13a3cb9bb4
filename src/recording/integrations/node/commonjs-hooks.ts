// Every CommonJS file passes through `_compile` last, after any hook of ts-node, tsx or Babel. So
// that is where trace code is added, and where we compile the TypeScript that nobody else has.
import Module from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isInDist } from '../../../common/bundles/dist';
import { isAsSaved } from '../../../common/files/text-file';
import { codeOf } from '../../../common/model/input-error';
import { RUNTIME_MODULE } from '../../../common/model/site';
import { standBy } from '../../platforms/node/runtime-entry';
import { isDependency } from '../../project/project';
import { ownModule, resolveSource } from '../../project/resolve-source';
import { needsCompiling } from '../../transform/source-kind';
import { hookJest, isJestRuntime } from '../jest/jest-hooks';
import { withEvaluatedModules } from '../next/next-hooks';
import type { Loading } from './file-loader';

interface CommonJsModule {
  id: string;
  exports: unknown;
  filename?: string | null;
  _compile(this: CommonJsModule, code: string, path: string, format?: string): unknown;
}

/** The parts of Node's CommonJS loader that every require hook relies on. */
interface Loader {
  prototype: CommonJsModule;
  _extensions: Record<string, unknown>;
  _resolveFilename(this: Loader, name: string, parent?: CommonJsModule, ...rest: unknown[]): string;
}

const loader = Module as unknown as Loader;
const resolvedAsByTsc = new Set<string>();
let ownHandler = loader._extensions['.ts'];

/** Whether ts-node, tsx, Babel or the like has asked for the `.ts` files that are required. */
export function hasRequireHook(): boolean {
  return loader._extensions['.ts'] !== ownHandler;
}

/**
 * Has `require.extensions` list TypeScript, as a program that we compile may expect. Other commands
 * must not find it there: Gulp, webpack and Knex would then not start the project's own compiler.
 */
export function listTypeScriptEndings(): void {
  ownHandler = loader._extensions['.js'];
  for (const ending of ['.ts', '.tsx', '.cts', '.mts', '.jsx'])
    loader._extensions[ending] = ownHandler;
}

/** `beforeCode` is given where the hooks for `import` are not synchronous. */
export function installCommonJsHooks(loading: Loading, beforeCode?: (code: string) => void): void {
  hookResolution(loading);
  const compile = loader.prototype._compile;
  loader.prototype._compile = function (given, path, givenFormat) {
    if (!isAbsolute(path) || isInDist(path)) {
      return compile.call(this, given, path, givenFormat);
    }
    const isMain = this.id === '.';
    const isOurs = needsCompiling(path) && isAsSaved(given, path);
    const { code, format, followsNode, isTyped } = isOurs
      ? loading.compile(path, isMain ? undefined : 'commonjs')
      : {
          code: traced(loading, given, path),
          format: givenFormat,
          followsNode: false,
          isTyped: false,
        };
    beforeCode?.(isOurs && format === 'module' ? 'import' : code);
    if (isOurs && !followsNode) resolvedAsByTsc.add(path);
    if (code !== given && code.includes(RUNTIME_MODULE)) standBy();
    const canRequireModules = (process.features as { require_module?: boolean }).require_module;
    if (isOurs && format === 'module' && isMain && !canRequireModules) {
      return void import(pathToFileURL(path).href);
    }
    // Hooks on another thread do not see what a required module imports.
    if (beforeCode && !isMain && !isDependency(path) && isModule(code, format)) {
      if (isOurs) throw mustBeImported(path);
      loading.log.note({ is: 'required-module', path, node: process.versions.node });
    }
    const result = compile.call(this, code, path, isTyped ? `${format}-typescript` : format);
    if (isJestRuntime(path)) hookJest(this.exports, loading.outputs);
    loading.afterRequire();
    return result;
  };
}

function traced(loading: Loading, code: string, path: string): string {
  const changed = isDependency(path) ? code : withEvaluatedModules(code, path, loading.outputs);
  return changed === code ? loading.instrument(code, path, path) : changed;
}

/** With no format given, Node goes by the syntax. */
function isModule(code: string, format: string | undefined): boolean {
  return format ? format === 'module' : /^\s*(import\s*[\w{*'"]|export\s*[{*])/m.test(code);
}

function hookResolution({ project }: Loading): void {
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = (request, parent, ...rest) => {
    const own = ownModule(request);
    if (own) return own;
    // The entry point and what `--require` names have no importer, and start at the current folder.
    const importer = parent?.filename ?? resolve('[command line]');
    const source = resolvedAsByTsc.has(importer)
      ? resolveSource(request, importer, project)
      : undefined;
    try {
      return resolveFilename.call(loader, source ?? request, parent, ...rest);
    } catch (error) {
      // Another tool's hook may be waiting for this error, to go on by its own rules.
      const isPlain = !hasRequireHook() && (!isDependency(importer) || isAbsolute(request));
      const mayRetry = codeOf(error) === 'MODULE_NOT_FOUND' && isPlain;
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
