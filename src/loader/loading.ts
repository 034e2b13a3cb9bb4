import { readTextFile } from '../files/text-file';
import type { RunPlan } from '../runs/run-plan';
import type { Compiled, CompileOptions, ModuleFormat } from '../transform/compiled';
import { inlineMapLink } from '../transform/source-kind';
import { loadCompiler } from './compiler';
import { LoadLog } from './load-log';
import { Outputs } from './outputs';
import { Project } from './project';
import { Sources } from './sources';

/** What the hooks need of the thread that runs the program, which may not be their own. */
export interface ProgramThread {
  /** Call before code is run whose stack traces need a source map of ours. */
  enableSourceMaps(): void;
  /** Whether a tool of the project's compiles the TypeScript that is required. */
  hasRequireHook(): boolean;
  /** Whether any tool but us has hooks for `import`. */
  hasImportHooks(): boolean;
}

/** What the hooks for `require` and for `import` share: the two ways to get a file's trace code. */
export class Loading {
  readonly project: Project;
  readonly log: LoadLog;
  readonly sources: Sources;
  readonly outputs: Outputs;
  /** Called after each CommonJS file has run. */
  afterRequire = (): void => {};

  constructor(
    plan: RunPlan,
    readonly thread: ProgramThread,
  ) {
    this.project = new Project(plan.settings);
    this.log = new LoadLog(plan);
    // In the user's own command, such as `node app.ts`, Node is the toolchain if it strips types.
    const { typescript } = process.features as { typescript?: CompileOptions['nodeMode'] | false };
    const nodeMode = plan.launcher === undefined && typescript ? typescript : undefined;
    this.sources = new Sources(this.project, this.log, nodeMode);
    this.outputs = new Outputs(this.project, this.log);
  }

  /** For TypeScript that no tool of the project's compiles. */
  compile(path: string, wanted?: ModuleFormat): Compiled {
    this.thread.enableSourceMaps();
    return this.sources.compile(path, wanted);
  }

  /** For an ES module whose types Node will strip. */
  instrumentTyped(path: string): string {
    const source = readTextFile(path);
    if (!this.project.isTraced(path, source)) return source;
    const options = { ...this.project.traceOptions(path), isModule: true };
    const instrumented = loadCompiler().instrument(source, options);
    this.log.loaded(path, instrumented);
    this.thread.enableSourceMaps();
    const { code, map } = instrumented;
    return map ? code + inlineMapLink(map.toString()) : code;
  }

  /** For JavaScript that Node is about to run, whoever has made it. */
  instrument(code: string, path: string, scriptName: string): string {
    const output = this.outputs.instrument(code, { path, scriptName, isNodeModule: true });
    if (output !== 'plain') return output?.code ?? code;
    this.thread.enableSourceMaps();
    return this.sources.instrument(path, code);
  }
}
