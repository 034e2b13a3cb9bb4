import { readTextFile } from '../../../common/files/text-file';
import { formatProblem, type Problem } from '../../../common/model/problem';
import { cachedCompile } from '../../project/compile-cache';
import type { Project } from '../../project/project';
import type { Compiled, CompileOptions, ModuleFormat } from '../../transform/compiled';
import { needsCompiling } from '../../transform/source-kind';
import type { LoadReporter } from '../shared/load-reporter';
import { canUseSyncHooks } from './sync-hooks-support';

/**
 * Compiles source files with our own compiler, and chooses each one's module format. A file
 * "follows Node" if Node's type stripping could run it without us. It must then behave as it would
 * there.
 */
export class SourceCompiler {
  /**
   * A file that follows Node keeps the format that it first got, or it would be evaluated twice.
   */
  private readonly fixedFormats = new Map<string, ModuleFormat>();
  /** Whether we have made CommonJS of a file that Node could not have run by itself. */
  private hasMadeCommonJs = false;

  constructor(
    readonly project: Project,
    private readonly reporter: LoadReporter,
    /** Set if Node would run TypeScript without us. */
    private readonly nodeMode?: CompileOptions['nodeMode'],
  ) {}

  /** The result has `wantedFormat` only if the file works in it. Throws on a syntax error. */
  compile(path: string, wantedFormat?: ModuleFormat, source = readTextFile(path)): Compiled {
    const options = { ...this.project.compileOptions(path), nodeMode: this.nodeMode };
    const inOwnFormat = cachedCompile(source, options);
    const { syntaxError, followsNode, adapts } = inOwnFormat;
    if (syntaxError) throw this.errorFor(path, syntaxError);
    if (this.project.isTraced(path, source)) this.reporter.sourceLoaded(path, inOwnFormat);

    const format = followsNode
      ? this.formatUnderNode(path, inOwnFormat.format, wantedFormat)
      : wantedFormat;
    const usesOtherFormat = adapts && format !== undefined && format !== inOwnFormat.format;
    const result = usesOtherFormat
      ? cachedCompile(source, { ...options, adapted: true })
      : inOwnFormat;
    if (needsCompiling(path) && !followsNode && result.format === 'commonjs') {
      this.hasMadeCommonJs = true;
    }
    return result;
  }

  /** For JavaScript that is its own source. The result has an inline source map. */
  instrumentWithSourceMap(path: string, source: string): string {
    if (!this.project.isTraced(path, source)) return source;
    return this.compile(path, undefined, source.replace(/^\uFEFF/, '')).code;
  }

  /**
   * Node can `require` an ES module, so a required module normally stays a module. It becomes
   * CommonJS in two cases: Node could not have run this program anyway, or our hooks are on another
   * thread and so would not see what the module imports.
   */
  private formatUnderNode(
    path: string,
    ownFormat: ModuleFormat,
    wantedFormat?: ModuleFormat,
  ): ModuleFormat {
    const fixed = this.fixedFormats.get(path);
    if (fixed) return fixed;
    const mustAdapt = wantedFormat === 'commonjs' && (this.hasMadeCommonJs || !canUseSyncHooks());
    const format = mustAdapt ? 'commonjs' : ownFormat;
    this.fixedFormats.set(path, format);
    return format;
  }

  private errorFor(path: string, problem: Problem): SyntaxError {
    const error = new SyntaxError(formatProblem(this.reporter.displayPath(path), problem));
    // The stack would list only our own frames, and the fault is in the user's file.
    error.stack = `SyntaxError: ${error.message}`;
    return error;
  }
}
