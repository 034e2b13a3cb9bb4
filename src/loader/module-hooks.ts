// The hooks for `import`. Node takes them as synchronous functions or, before `registerHooks`, as
// asynchronous ones on a thread of their own; the steps here serve both.
import type { LoadFnOutput, ResolveFnOutput } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { codeOf } from '../model/input-error';
import { RUNTIME_MODULE } from '../model/site';
import { needsCompiling } from '../transform/source-kind';
import { commonJsFacade } from './commonjs-facade';
import { isDependency } from './project';
import { ownModule, resolveSource, sourceAt } from './resolve-source';
import type { Sources } from './sources';

const NOT_FOUND = ['ERR_MODULE_NOT_FOUND', 'ERR_UNSUPPORTED_DIR_IMPORT'];
const RUNTIME_FACADE = join(__dirname, 'runtime.mjs');

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
}

export class ModuleHooks {
  private entryUrl: string | undefined;

  constructor(private readonly sources: Sources) {}

  /** What to have Node resolve. */
  redirect(specifier: string, parentUrl: string | undefined): string {
    const importer = pathOf(parentUrl);
    const own = specifier === RUNTIME_MODULE ? RUNTIME_FACADE : ownModule(specifier);
    if (own) return pathToFileURL(own).href;
    return (importer && needsCompiling(importer) && this.source(specifier, importer)) || specifier;
  }

  /** What to try instead when Node has failed with `error`; throws it if there is nothing. */
  fallback(specifier: string, parentUrl: string | undefined, error: unknown): string {
    const importer = pathOf(parentUrl);
    if (!NOT_FOUND.includes(codeOf(error) ?? '') || !importer || isDependency(importer))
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
    const isFromTypeScript = needsCompiling(pathOf(parentUrl) ?? '');
    // TypeScript lets JSON be imported without saying so.
    if (result.format !== 'json' || !isFromTypeScript) return result;
    return { ...result, importAttributes: { type: 'json' } };
  }

  /** For a file that Node cannot load by itself. */
  load(url: string): LoadFnOutput | undefined {
    const path = pathOf(url);
    if (!path || !needsCompiling(path)) return undefined;
    const isMain = url === this.entryUrl;
    const { code, format } = this.sources.compile(path, isMain ? undefined : 'module');
    const source = format === 'module' ? code : commonJsFacade(path, this.sources, isMain);
    return { format: 'module', source, shortCircuit: true };
  }

  /** For what Node has loaded. CommonJS is instrumented as it is compiled, by the other hooks. */
  loaded(url: string, result: LoadFnOutput): LoadFnOutput {
    const path = pathOf(url);
    const { format, source } = result;
    if (!path || format !== 'module' || !source) return result;
    const text = typeof source === 'string' ? source : new TextDecoder().decode(source);
    const code = this.sources.instrument(path, text);
    return code === text ? result : { ...result, source: code };
  }

  private source(specifier: string, importer: string): string | undefined {
    const [, name = '', query = ''] = /^(.[^?#]*)(.*)$/s.exec(specifier) ?? [];
    const path = resolveSource(name, importer, this.sources.project);
    return path && pathToFileURL(path).href + query;
  }
}
