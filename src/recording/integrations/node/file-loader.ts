// Gives the hooks for `require` and for `import` the code to run for a file. There are two ways:
// TypeScript that no tool of the project's compiles goes to our own compiler (`SourceCompiler`),
// and code that is ready to run only gets trace code added (`OutputInstrumenter`).
import { pathToFileURL } from 'node:url';
import { readTextFile } from '../../../common/files/text-file';
import type { RunPlan } from '../../../common/runs/run-plan';
import { Project } from '../../project/project';
import type { Compiled, CompileOptions, ModuleFormat } from '../../transform/compiled';
import type { InstrumentedOutput } from '../../transform/output/output-types';
import type { InstrumentedScript } from '../shared/coverage/coverage-ranges';
import { LoadReporter } from '../shared/load-reporter';
import { OutputInstrumenter } from '../shared/output-instrumenter';
import { SourceCompiler } from './source-compiler';

/** What the hooks need from the thread that runs the program. They may be on another thread. */
export interface ProgramThread {
  /** Call this before running code whose stack traces need one of our source maps. */
  enableSourceMaps(): void;
  /** Whether a tool of the project's, such as ts-node, compiles the TypeScript that is required. */
  hasOtherRequireHook(): boolean;
  /** Whether any other tool has hooks for `import`. */
  hasOtherImportHooks(): boolean;
  /** Present only while Node measures coverage. Call it with each script that gets trace code. */
  reportForCoverage?: (path: string, script: InstrumentedScript) => void;
}

export interface LoadedTypeScript extends Pick<Compiled, 'code' | 'format' | 'followsNode'> {
  /** `code` is still TypeScript, and Node is to strip its types. */
  hasTypes?: boolean;
}

export class FileLoader {
  readonly project: Project;
  readonly reporter: LoadReporter;
  readonly compiler: SourceCompiler;
  readonly instrumenter: OutputInstrumenter;

  constructor(
    plan: RunPlan,
    readonly thread: ProgramThread,
  ) {
    this.project = new Project(plan.settings);
    this.reporter = new LoadReporter(plan);
    this.compiler = new SourceCompiler(this.project, this.reporter, nodeModeOf(plan));
    this.instrumenter = new OutputInstrumenter(this.project, this.reporter);
  }

  /** For TypeScript that no tool of the project's compiles. */
  loadTypeScript(path: string, wantedFormat?: ModuleFormat): LoadedTypeScript {
    const compiled = this.compiler.compile(path, wantedFormat);
    const { format, followsNode } = compiled;
    if (this.thread.reportForCoverage && followsNode) {
      // Untraced, Node would strip this file's types and keep every offset, and its coverage report
      // relies on those offsets. So Node gets the TypeScript, and our compiled code goes unused.
      // Compiling was still needed: it finds syntax errors, the format, and whether Node could run
      // the file at all.
      return { code: this.instrumentTypeScript(path), format, followsNode, hasTypes: true };
    }
    this.thread.enableSourceMaps();
    return compiled;
  }

  /** Adds trace code to a file whose types Node will strip, and leaves the types in. */
  instrumentTypeScript(path: string): string {
    const source = readTextFile(path);
    if (!this.project.isTraced(path, source)) return source;
    const script = { path, scriptName: pathToFileURL(path).href };
    return this.codeToRun(source, path, this.instrumenter.instrumentInPlace(source, script));
  }

  /** For JavaScript that Node is about to run, whether it was compiled or written by hand. */
  instrumentJavaScript(code: string, path: string, scriptName: string): string {
    if (this.thread.reportForCoverage) {
      // A coverage report must find the code's own source map, or none. So we add no map of ours.
      return this.codeToRun(code, path, this.instrumenter.instrument(code, { path, scriptName }));
    }
    const script = { path, scriptName, wantsSourceMap: true };
    const output = this.instrumenter.instrumentCompiled(code, script);
    if (output !== 'own-source') return this.codeToRun(code, path, output);
    // `instrumentInPlace` could trace this file too, but makes no source map. Node needs a map to
    // quote the original line of an uncaught error, and would otherwise quote our trace code.
    this.thread.enableSourceMaps();
    return this.compiler.instrumentWithSourceMap(path, code);
  }

  /** Also tells coverage how the trace code has moved the original code. */
  private codeToRun(code: string, path: string, output: InstrumentedOutput | undefined): string {
    if (!output) return code;
    const script = { shifts: output.shifts, wrapperLength: 0, originalCode: code };
    this.thread.reportForCoverage?.(path, script);
    return output.code;
  }
}

/**
 * How Node would treat TypeScript if we were not there. That matters only in the user's own
 * command, such as `typetrace run -- node app.ts`, where Node is the toolchain that we must behave
 * like.
 */
function nodeModeOf(plan: RunPlan): CompileOptions['nodeMode'] {
  if (plan.launcher !== undefined) return undefined;
  const { typescript } = process.features as { typescript?: CompileOptions['nodeMode'] | false };
  return typescript || undefined;
}
