import { readTextFile } from '../files/text-file';
import { formatProblem, type Problem } from '../model/problem';
import type { Compiled, ModuleFormat } from '../transform/compiled';
import { cachedCompile } from './cache';
import type { LoadLog } from './load-log';
import type { Project } from './project';

/** Compiles the files that a program loads, and reports their problems. */
export class Sources {
  constructor(
    readonly project: Project,
    private readonly log: LoadLog,
  ) {}

  /** In the format `wanted` if the file can be had in it. Throws if it does not parse. */
  compile(path: string, wanted?: ModuleFormat, source = readTextFile(path)): Compiled {
    const options = this.project.compileOptions(path);
    const own = cachedCompile(source, options);
    if (own.syntaxError) throw this.syntaxError(path, own.syntaxError);
    if (this.project.isTraced(path, source)) this.log.loaded(path, own);
    const adapts = wanted !== undefined && own.format !== wanted && own.adapts;
    return adapts ? cachedCompile(source, { ...options, adapted: true }) : own;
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
