// The hooks for `import`. Node takes them as synchronous functions or, before `registerHooks`, as
// asynchronous ones on a thread of their own; the steps here serve both. They run around the
// hooks of any other tool, and so see what that has made of a file.
import type { LoadFnOutput, ResolveFnOutput } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { distPath } from '../../../common/bundles/dist';
import { isAsSaved } from '../../../common/files/text-file';
import { codeOf } from '../../../common/model/input-error';
import { RUNTIME_MODULE } from '../../../common/model/site';
import { isDependency } from '../../project/project';
import { ownModule, resolveSource, sourceAt } from '../../project/resolve-source';
import { needsCompiling } from '../../transform/source-kind';
import { commonJsFacade } from './commonjs-facade';
import type { Loading } from './file-loader';

const NOT_FOUND = ['ERR_MODULE_NOT_FOUND', 'ERR_UNSUPPORTED_DIR_IMPORT'];
const CANNOT_LOAD = /^ERR_(UNKNOWN_(FILE_EXTENSION|MODULE_FORMAT)|\w+_TYPESCRIPT_SYNTAX)$/;
const RUNTIME_FACADE = distPath('runtime.mjs');

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
}

export class ModuleHooks {
  private entryUrl: string | undefined;
  /** TypeScript that another tool has compiled. That tool resolves its imports too. */
  private readonly compiledByOthers = new Set<string>();
  /** TypeScript that Node could run by itself, where `./a.js` means that file even beside `a.ts`. */
  private readonly followingNode = new Set<string>();

  constructor(private readonly loading: Loading) {}

  /** What to have Node resolve. */
  redirect(specifier: string, parentUrl: string | undefined): string {
    const importer = pathOf(parentUrl);
    const own = specifier === RUNTIME_MODULE ? RUNTIME_FACADE : ownModule(specifier);
    if (own) return pathToFileURL(own).href;
    const isAsTsc = this.isOurs(importer) && !this.followingNode.has(importer);
    return (isAsTsc && this.source(specifier, importer)) || specifier;
  }

  /** What to try instead when Node has failed with `error`; throws it if there is nothing. */
  fallback(specifier: string, parentUrl: string | undefined, error: unknown): string {
    const importer = pathOf(parentUrl);
    const isMissing = NOT_FOUND.includes(codeOf(error) ?? '');
    if (!isMissing || !importer || isDependency(importer) || this.compiledByOthers.has(importer))
      throw error;
    // A package's `exports` or `imports` may name the `.js` that its source would be built to.
    const missing = pathOf((error as { url?: string }).url);
    const source = missing && sourceAt(missing);
    const url = source ? pathToFileURL(source).href : this.source(specifier, importer);
    if (!url) throw error;
    return url;
  }

  resolved(result: ResolveFnOutput, parentUrl: string | undefined): ResolveFnOutput {
    if (parentUrl === undefined) this.entryUrl = result.url;
    // TypeScript lets JSON be imported without saying so.
    if (result.format !== 'json' || !this.isOurs(pathOf(parentUrl))) return result;
    return { ...result, importAttributes: { type: 'json' } };
  }

  /** For TypeScript that no other hook could want. Node is not asked, as it would warn of its syntax. */
  loadAlone(url: string): LoadFnOutput | undefined {
    const path = pathOf(url);
    const isOurs = path && !this.loading.thread.hasImportHooks() && this.mayCompile(path);
    return isOurs ? this.compile(url, path) : undefined;
  }

  /** For when Node and the other hooks have failed with `error`; throws it unless we can compile. */
  failed(url: string, error: unknown): LoadFnOutput {
    const path = pathOf(url);
    if (!path || !CANNOT_LOAD.test(codeOf(error) ?? '') || !this.mayCompile(path)) throw error;
    return this.compile(url, path);
  }

  /** For what they have loaded. CommonJS with no source goes on to the hooks for `require`. */
  loaded(url: string, result: LoadFnOutput): LoadFnOutput {
    const path = pathOf(url);
    const { source } = result;
    const format = result.format ?? '';
    // The mocks of node:test have the real file's path and format, but are generated.
    if (!path || url.includes('node-test-mock')) return result;
    const text = typeof source === 'string' ? source : source && new TextDecoder().decode(source);
    if (format.endsWith('typescript') && (!text || isAsSaved(text, path))) {
      return this.mayCompile(path) ? this.compile(url, path) : this.strippedByNode(path, result);
    }
    if (needsCompiling(path)) this.compiledByOthers.add(path);
    const isPlainCommonJs = format === 'commonjs' && !needsCompiling(path);
    if (!text || isPlainCommonJs || (format !== 'module' && format !== 'commonjs')) return result;
    const code = this.loading.instrument(text, path, url);
    return code === text ? result : { ...result, source: code };
  }

  /** Mocha tries `import` first, and only when that fails gives the file to the `require` hook. */
  private mayCompile(path: string): boolean {
    const { project, thread } = this.loading;
    const isTheirs = thread.hasRequireHook() && project.declaredFormat(path) !== 'module';
    return needsCompiling(path) && !isTheirs;
  }

  private compile(url: string, path: string): LoadFnOutput {
    const isMain = url === this.entryUrl;
    const { code, format, followsNode, isTyped } = this.loading.compile(
      path,
      isMain ? undefined : 'module',
    );
    if (followsNode) this.followingNode.add(path);
    if (isTyped && format === 'module') {
      return { format: 'module-typescript', source: code, shortCircuit: true };
    }
    const source = format === 'module' ? code : commonJsFacade(path, this.loading.sources, isMain);
    return { format: 'module', source, shortCircuit: true };
  }

  /** Node strips the types, and fails where it would untraced. The trace code goes in before. */
  private strippedByNode(path: string, result: LoadFnOutput): LoadFnOutput {
    this.compiledByOthers.add(path);
    const isModule = result.format === 'module-typescript';
    return isModule ? { ...result, source: this.loading.instrumentTyped(path) } : result;
  }

  private isOurs(importer: string | undefined): importer is string {
    return !!importer && needsCompiling(importer) && !this.compiledByOthers.has(importer);
  }

  private source(specifier: string, importer: string): string | undefined {
    const [, name = '', query = ''] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? [];
    const path = resolveSource(name, importer, this.loading.project);
    return path && pathToFileURL(path).href + query;
  }
}
