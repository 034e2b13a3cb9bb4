import { portableRelative } from '../files/folders';
import { readTextFile } from '../files/text-file';
import { formatProblem, type Problem } from '../model/problem';
import { warn } from '../runtime/warn';
import type { Compiled, ModuleFormat } from '../transform/compiled';
import { cachedCompile } from './cache';
import type { Project } from './project';

/** Compiles the files that a program loads, and reports their problems. */
export class Sources {
  private readonly reported = new Set<string>();

  constructor(
    readonly project: Project,
    private readonly root: string,
  ) {}

  /** In the format `wanted` if the file can be had in it. Throws if it does not parse. */
  compile(path: string, wanted?: ModuleFormat, source = readTextFile(path)): Compiled {
    const options = this.project.compileOptions(path);
    const own = cachedCompile(source, options);
    if (own.syntaxError) throw this.syntaxError(path, own.syntaxError);
    this.report(path, own.problems);
    const adapts = wanted !== undefined && own.format !== wanted && own.adapts;
    return adapts ? cachedCompile(source, { ...options, adapted: true }) : own;
  }

  /** For JavaScript, which Node has read already and is left as it is unless it is traced. */
  instrument(path: string, source: string): string {
    if (!this.project.isTraced(path, source)) return source;
    return this.compile(path, undefined, source.replace(/^\uFEFF/, '')).code;
  }

  private report(path: string, problems: Problem[]): void {
    if (problems.length === 0 || this.reported.has(path)) return;
    this.reported.add(path);
    const shown = portableRelative(this.root, path);
    for (const problem of problems) warn(formatProblem(shown, problem));
  }

  private syntaxError(path: string, problem: Problem): SyntaxError {
    const error = new SyntaxError(formatProblem(portableRelative(this.root, path), problem));
    // The fault is in the file, not in the loader whose frames these would be.
    error.stack = `SyntaxError: ${error.message}`;
    return error;
  }
}
