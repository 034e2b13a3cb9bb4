import { pathToFileURL } from 'node:url';
import { readTextFile } from '../../../common/files/text-file';
import type { RunPlan } from '../../../common/runs/run-plan';
import { Project } from '../../project/project';
import type { Compiled, CompileOptions, ModuleFormat } from '../../transform/compiled';
import type { InstrumentedOutput } from '../../transform/output/output-types';
import type { ShiftedScript } from '../shared/coverage/coverage-ranges';
import { LoadLog } from '../shared/load-reporter';
import { Outputs } from '../shared/output-instrumenter';
import { Sources } from './source-compiler';

/** What the hooks need of the thread that runs the program, which may not be their own. */
export interface ProgramThread {
  /** Call before code is run whose stack traces need a source map of ours. */
  enableSourceMaps(): void;
  /** Whether a tool of the project's compiles the TypeScript that is required. */
  hasRequireHook(): boolean;
  /** Whether any tool but us has hooks for `import`. */
  hasImportHooks(): boolean;
  /** Present if Node counts coverage. Call it with each script that gets trace code. */
  noteCoverage?: (path: string, script: ShiftedScript) => void;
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

  /** For TypeScript that no tool of the project's compiles. With `isTyped`, Node is to strip it. */
  compile(path: string, wanted?: ModuleFormat): Compiled & { isTyped?: boolean } {
    const compiled = this.sources.compile(path, wanted);
    // Node keeps every offset as it strips types, and its coverage report counts on that.
    if (this.thread.noteCoverage && compiled.followsNode) {
      return { ...compiled, code: this.instrumentTyped(path), isTyped: true };
    }
    this.thread.enableSourceMaps();
    return compiled;
  }

  /** For a file whose types Node will strip. */
  instrumentTyped(path: string): string {
    const source = readTextFile(path);
    if (!this.project.isTraced(path, source)) return source;
    const script = { path, scriptName: pathToFileURL(path).href };
    return this.counted(source, path, this.outputs.instrumentInPlace(source, script));
  }

  /** For JavaScript that Node is about to run, whoever has made it. */
  instrument(code: string, path: string, scriptName: string): string {
    // A coverage report needs the code's own source map, or none.
    const script = { path, scriptName, wantsSourceMap: !this.thread.noteCoverage };
    const output = script.wantsSourceMap
      ? this.outputs.instrument(code, script)
      : this.outputs.instrumentAny(code, script);
    if (output !== 'plain') return this.counted(code, path, output);
    this.thread.enableSourceMaps();
    return this.sources.instrument(path, code);
  }

  private counted(code: string, path: string, output: InstrumentedOutput | undefined): string {
    if (output) this.thread.noteCoverage?.(path, { shifts: output.shifts, offset: 0, code });
    return output?.code ?? code;
  }
}
