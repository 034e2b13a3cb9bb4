// What our hooks for `import` do, step by step. A recent Node calls the hooks synchronously
// (sync-hooks.ts), and an older one calls them on a thread of their own (async-hooks.ts). Both run
// these steps around the hooks of any other tool, and so see what that tool has made of a file:
//
//   resolve:  beforeResolve -> other hooks and Node -> (afterResolveError ->) afterResolve
//   load:     beforeLoad    -> other hooks and Node -> afterLoad or afterLoadError
import type { LoadFnOutput, ResolveFnOutput } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { distPath } from '../../../common/bundles/dist';
import { isTextOnDisk } from '../../../common/files/text-file';
import { codeOf } from '../../../common/model/input-error';
import { RUNTIME_MODULE } from '../../../common/model/site';
import { ownModulePath } from '../../project/own-modules';
import { isInNodeModules } from '../../project/project';
import { resolveSource, sourceAt } from '../../project/resolve-source';
import { needsCompiling } from '../../transform/source-kind';
import { commonJsFacade } from './commonjs-facade';
import type { FileLoader } from './file-loader';

const NOT_FOUND_CODES = ['ERR_MODULE_NOT_FOUND', 'ERR_UNSUPPORTED_DIR_IMPORT'];
const CANNOT_LOAD_CODE = /^ERR_(UNKNOWN_(FILE_EXTENSION|MODULE_FORMAT)|\w+_TYPESCRIPT_SYNTAX)$/;
const RUNTIME_FACADE = distPath('runtime.mjs');

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
}

export class ImportHooks {
  private entryUrl: string | undefined;
  /** TypeScript files that another tool has compiled. That tool also resolves their imports. */
  private readonly compiledByOthers = new Set<string>();
  /** TypeScript files that Node could run itself. There `./a.js` means a.js, even beside a.ts. */
  private readonly followingNode = new Set<string>();

  constructor(private readonly loader: FileLoader) {}

  /** Returns the specifier that Node is to resolve. */
  beforeResolve(specifier: string, parentUrl: string | undefined): string {
    const importer = pathOf(parentUrl);
    const ownPath = specifier === RUNTIME_MODULE ? RUNTIME_FACADE : ownModulePath(specifier);
    if (ownPath) return pathToFileURL(ownPath).href;
    if (!this.isCompiledByUs(importer) || this.followingNode.has(importer)) return specifier;
    return this.resolveLikeTsc(specifier, importer) ?? specifier;
  }

  /** Returns a URL for Node to try instead. Throws `error` if there is none. */
  afterResolveError(specifier: string, parentUrl: string | undefined, error: unknown): string {
    const importer = pathOf(parentUrl);
    if (!importer || !NOT_FOUND_CODES.includes(codeOf(error) ?? '')) throw error;
    if (isInNodeModules(importer) || this.compiledByOthers.has(importer)) throw error;
    // A package's `exports` or `imports` may name a `.js` file whose source is not built yet.
    const missingPath = pathOf((error as { url?: string }).url);
    const source = missingPath && sourceAt(missingPath);
    const url = source ? pathToFileURL(source).href : this.resolveLikeTsc(specifier, importer);
    if (!url) throw error;
    return url;
  }

  afterResolve(result: ResolveFnOutput, parentUrl: string | undefined): ResolveFnOutput {
    if (parentUrl === undefined) this.entryUrl = result.url;
    if (result.format !== 'json' || !this.isCompiledByUs(pathOf(parentUrl))) return result;
    // Node demands `with { type: 'json' }` on an import of JSON, but TypeScript does not.
    return { ...result, importAttributes: { type: 'json' } };
  }

  /**
   * Loads TypeScript at once if no other tool has hooks that might want it. Asking Node first would
   * make it print a warning about the file's syntax.
   */
  beforeLoad(url: string): LoadFnOutput | undefined {
    const path = pathOf(url);
    if (!path || this.loader.thread.hasOtherImportHooks()) return undefined;
    return this.mayCompile(path) ? this.compile(url, path) : undefined;
  }

  /** Compiles a file that neither Node nor another hook could load, or else throws `error`. */
  afterLoadError(url: string, error: unknown): LoadFnOutput {
    const path = pathOf(url);
    if (!path || !CANNOT_LOAD_CODE.test(codeOf(error) ?? '') || !this.mayCompile(path)) throw error;
    return this.compile(url, path);
  }

  /** Adds trace code to what Node or another hook has loaded. */
  afterLoad(url: string, result: LoadFnOutput): LoadFnOutput {
    const path = pathOf(url);
    // A module mock of node:test has the real file's path and format, but generated code.
    if (!path || url.includes('node-test-mock')) return result;
    const { source } = result;
    const text = typeof source === 'string' ? source : source && new TextDecoder().decode(source);
    const format = result.format ?? '';

    const isUncompiledTypeScript =
      format.endsWith('typescript') && (!text || isTextOnDisk(text, path));
    if (isUncompiledTypeScript) {
      return this.mayCompile(path) ? this.compile(url, path) : this.leaveToNode(path, result);
    }
    if (needsCompiling(path)) this.compiledByOthers.add(path);

    // CommonJS that is plain JavaScript, or comes with no source, goes on to the hook for
    // `require`.
    const isCompiledToCommonJs = format === 'commonjs' && needsCompiling(path);
    if (!text || !(format === 'module' || isCompiledToCommonJs)) return result;
    const code = this.loader.instrumentJavaScript(text, path, url);
    return code === text ? result : { ...result, source: code };
  }

  /**
   * We leave a file alone that another tool's `require` hook is waiting for. Mocha, for one, tries
   * `import` first, and uses `require` only when that has failed.
   */
  private mayCompile(path: string): boolean {
    const { project, thread } = this.loader;
    const isForRequireHook =
      thread.hasOtherRequireHook() && project.declaredFormat(path) !== 'module';
    return needsCompiling(path) && !isForRequireHook;
  }

  private compile(url: string, path: string): LoadFnOutput {
    const isMain = url === this.entryUrl;
    const wantedFormat = isMain ? undefined : 'module';
    const { code, format, followsNode, hasTypes } = this.loader.loadTypeScript(path, wantedFormat);
    if (followsNode) this.followingNode.add(path);
    if (format === 'commonjs') {
      const source = commonJsFacade(path, this.loader.compiler, isMain);
      return { format: 'module', source, shortCircuit: true };
    }
    return { format: hasTypes ? 'module-typescript' : 'module', source: code, shortCircuit: true };
  }

  /** Only adds trace code. Node strips the types, and so fails wherever it would fail untraced. */
  private leaveToNode(path: string, result: LoadFnOutput): LoadFnOutput {
    this.compiledByOthers.add(path);
    if (result.format !== 'module-typescript') return result;
    return { ...result, source: this.loader.instrumentTypeScript(path) };
  }

  private isCompiledByUs(path: string | undefined): path is string {
    return path !== undefined && needsCompiling(path) && !this.compiledByOthers.has(path);
  }

  /** The URL of the file that TypeScript would find, with any `?query` or `#hash` kept. */
  private resolveLikeTsc(specifier: string, importer: string): string | undefined {
    // A leading `#` is not a hash, but starts the name of one of the package's `imports`.
    const [, name = '', suffix = ''] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? [];
    const path = resolveSource(name, importer, this.loader.project);
    return path && pathToFileURL(path).href + suffix;
  }
}
