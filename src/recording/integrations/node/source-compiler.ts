import { readTextFile } from '../../../common/files/text-file';
import { formatProblem, type Problem } from '../../../common/model/problem';
import { cachedCompile } from '../../project/cache';
import type { Project } from '../../project/project';
import type { Compiled, CompileOptions, ModuleFormat } from '../../transform/compiled';
import { needsCompiling } from '../../transform/source-kind';
import type { LoadLog } from '../shared/load-reporter';
import { hasSoundSyncHooks } from './sync-hooks';

/** Compiles the files that a program loads, and reports their problems. */
export class Sources {
  /** The format that each file which follows Node was first given. It must not get another. */
  private readonly formats = new Map<string, ModuleFormat>();
  private hasMadeCommonJs = false;

  constructor(
    readonly project: Project,
    private readonly log: LoadLog,
    /** Given where Node would compile TypeScript without us. */
    private readonly nodeMode?: CompileOptions['nodeMode'],
  ) {}

  /** In the format `wanted` if the file can be had in it. Throws if it does not parse. */
  compile(path: string, wanted?: ModuleFormat, source = readTextFile(path)): Compiled {
    const options = { ...this.project.compileOptions(path), nodeMode: this.nodeMode };
    const own = cachedCompile(source, options);
    if (own.syntaxError) throw this.syntaxError(path, own.syntaxError);
    if (this.project.isTraced(path, source)) this.log.loaded(path, own);
    const format = own.followsNode ? this.formatUnderNode(path, own, wanted) : wanted;
    const adapts = format !== undefined && own.format !== format && own.adapts;
    const result = adapts ? cachedCompile(source, { ...options, adapted: true }) : own;
    this.hasMadeCommonJs ||=
      needsCompiling(path) && !own.followsNode && result.format === 'commonjs';
    return result;
  }

  /**
   * Node lets a module be required, and so do we. It becomes CommonJS only in a program that Node
   * could not run anyway, or where our hooks would not see what it imports.
   */
  private formatUnderNode(path: string, own: Compiled, wanted?: ModuleFormat): ModuleFormat {
    const mustAdapt = wanted === 'commonjs' && (this.hasMadeCommonJs || !hasSoundSyncHooks());
    if (!this.formats.has(path)) this.formats.set(path, mustAdapt ? 'commonjs' : own.format);
    return this.formats.get(path)!;
  }

  /** For JavaScript, which Node has read already and is left as it is unless it is traced. */
  instrument(path: string, source: string): string {
    if (!this.project.isTraced(path, source)) return source;
    return this.compile(path, undefined, source.replace(/^\uFEFF/, '')).code;
  }

  private syntaxError(path: string, problem: Problem): SyntaxError {
    const error = new SyntaxError(formatProblem(this.log.shown(path), problem));
    // The fault is in the file, not in the loader whose frames these would be.
    error.stack = `SyntaxError: ${error.message}`;
    return error;
  }
}
