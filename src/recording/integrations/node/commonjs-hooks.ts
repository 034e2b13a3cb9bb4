// Our hooks for `require`. Every required file ends up in `Module.prototype._compile`, after any
// hook of ts-node, tsx or Babel has compiled it. So that is where we add trace code, and where we
// compile the TypeScript that no other tool has.
import Module from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isInDist } from '../../../common/bundles/dist';
import { isTextOnDisk } from '../../../common/files/text-file';
import { codeOf } from '../../../common/model/input-error';
import { RUNTIME_MODULE } from '../../../common/model/site';
import { standBy } from '../../platforms/node/runtime-entry';
import { ownModulePath } from '../../project/own-modules';
import { isInNodeModules, type Project } from '../../project/project';
import { resolveSource } from '../../project/resolve-source';
import { needsCompiling } from '../../transform/source-kind';
import { TOOLCHAINS } from '../toolchains';
import type { FileLoader } from './file-loader';
import type { HooksThreadStarter } from './start-hooks-thread';

interface CommonJsModule {
  id: string;
  exports: unknown;
  filename?: string | null;
  _compile(this: CommonJsModule, code: string, path: string, format?: string): unknown;
}

/** The undocumented parts of Node's CommonJS loader that every `require` hook relies on. */
interface ModuleInternals {
  prototype: CommonJsModule;
  _extensions: Record<string, unknown>;
  _resolveFilename(
    this: ModuleInternals,
    name: string,
    parent?: CommonJsModule,
    ...rest: unknown[]
  ): string;
}

/** A file as Node is to run it. */
interface Runnable {
  code: string;
  /** In Node's words, such as `commonjs` or `module-typescript`. If missing, the syntax decides. */
  format: string | undefined;
  /** We have compiled the file, and the result is an ES module. */
  isOurModule?: boolean;
}

const MAIN_MODULE_ID = '.';
const COMPILED_EXTENSIONS = ['.ts', '.tsx', '.cts', '.mts', '.jsx'];
const MODULE_SYNTAX = /^\s*(import\s*[\w{*'"]|export\s*[{*])/m;

const internals = Module as unknown as ModuleInternals;
/** The files whose imports we resolve as TypeScript does, before Node is asked. */
const resolvedLikeTsc = new Set<string>();
/** The handler for `.ts` when no other tool has set one: Node's own, ours, or none. */
let defaultTsHandler = internals._extensions['.ts'];

/** Whether ts-node, tsx, Babel or the like has asked for the `.ts` files that are required. */
export function hasOtherRequireHook(): boolean {
  return internals._extensions['.ts'] !== defaultTsHandler;
}

/**
 * Lists TypeScript in `require.extensions`, as a script that we compile may expect. Do not call
 * this for other commands: Gulp, webpack and Knex start the project's compiler only if `.ts` is not
 * listed.
 */
export function addTypeScriptExtensions(): void {
  defaultTsHandler = internals._extensions['.js'];
  for (const extension of COMPILED_EXTENSIONS) internals._extensions[extension] = defaultTsHandler;
}

/** `hooksThread` is given on a Node where the hooks for `import` need a thread of their own. */
export function installCommonJsHooks(loader: FileLoader, hooksThread?: HooksThreadStarter): void {
  hookResolution(loader.project);
  const originalCompile = internals.prototype._compile;
  internals.prototype._compile = function (givenCode, path, givenFormat) {
    if (!isAbsolute(path) || isInDist(path)) {
      return originalCompile.call(this, givenCode, path, givenFormat);
    }
    const isMain = this.id === MAIN_MODULE_ID;
    const isOursToCompile = needsCompiling(path) && isTextOnDisk(givenCode, path);
    const { code, format, isOurModule }: Runnable = isOursToCompile
      ? compileTypeScript(loader, path, isMain)
      : { code: instrumentJavaScript(loader, givenCode, path), format: givenFormat };

    if (isOurModule) hooksThread?.start();
    else hooksThread?.startIfImporting(code);
    const hasTraceCode = code !== givenCode && code.includes(RUNTIME_MODULE);
    if (hasTraceCode) standBy();

    if (isOurModule && isMain && !canRequireModules()) {
      void import(pathToFileURL(path).href);
      return undefined;
    }
    // Hooks on another thread do not see what a required ES module imports.
    if (hooksThread && !isMain && !isInNodeModules(path)) {
      if (isOurModule) throw mustBeImportedError(path);
      if (isModule(code, format)) {
        loader.reporter.note({ is: 'required-module', path, node: process.versions.node });
      }
    }

    const result = originalCompile.call(this, code, path, format);
    for (const toolchain of TOOLCHAINS) {
      toolchain.afterRequire?.(path, this.exports, loader.instrumenter);
    }
    hooksThread?.shareRequireHookState();
    return result;
  };
}

function compileTypeScript(loader: FileLoader, path: string, isMain: boolean): Runnable {
  const wantedFormat = isMain ? undefined : 'commonjs';
  const { code, format, followsNode, hasTypes } = loader.loadTypeScript(path, wantedFormat);
  if (!followsNode) resolvedLikeTsc.add(path);
  return {
    code,
    format: hasTypes ? `${format}-typescript` : format,
    isOurModule: format === 'module',
  };
}

function instrumentJavaScript(loader: FileLoader, code: string, path: string): string {
  if (!isInNodeModules(path)) {
    for (const toolchain of TOOLCHAINS) {
      const rewritten = toolchain.beforeRequire?.(code, path, loader.instrumenter) ?? code;
      if (rewritten !== code) return rewritten;
    }
  }
  return loader.instrumentJavaScript(code, path, path);
}

function canRequireModules(): boolean {
  return Boolean((process.features as { require_module?: boolean }).require_module);
}

function isModule(code: string, format: string | undefined): boolean {
  return format ? format === 'module' : MODULE_SYNTAX.test(code);
}

function hookResolution(project: Project): void {
  const originalResolve = internals._resolveFilename;
  internals._resolveFilename = (request, parent, ...rest) => {
    const ownPath = ownModulePath(request);
    if (ownPath) return ownPath;
    // The entry point and the files of `--require` have no importer, and start at the current
    // folder.
    const importer = parent?.filename ?? resolve('[command line]');
    const source = resolvedLikeTsc.has(importer)
      ? resolveSource(request, importer, project)
      : undefined;
    try {
      return originalResolve.call(internals, source ?? request, parent, ...rest);
    } catch (error) {
      // Another tool's hook may be waiting for this error, to go on by its own rules.
      if (codeOf(error) !== 'MODULE_NOT_FOUND' || hasOtherRequireHook()) throw error;
      // A package's own imports are not ours to mend, but it may load a project's file by its path.
      if (isInNodeModules(importer) && !isAbsolute(request)) throw error;
      const fallback = resolveSource(request, importer, project);
      if (!fallback) throw error;
      return originalResolve.call(internals, fallback, parent, ...rest);
    }
  };
}

function mustBeImportedError(path: string): Error {
  const message = `${path} uses top-level await or import.meta, so it must be imported, not required.`;
  return Object.assign(new Error(message), { code: 'ERR_REQUIRE_ESM' });
}
