// Jest and Vitest compile and load files themselves, and run the result through `node:vm`. We patch
// that module, as it is the only place that all their versions, transformers and pools have in
// common.
import { syncBuiltinESMExports } from 'node:module';
import { isAbsolute, normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import vm from 'node:vm';
import { RUNTIME_GLOBAL } from '../../../common/model/site';
import { setInstrumentedScript } from './coverage/v8-coverage';
import type { OutputInstrumenter } from './output-instrumenter';
import { exposeRuntime } from './runtime-global';
import { forgetColumnShifts } from './stack-traces';

/** The text that a runner puts before a module's code, on its first line, and after the code. */
const MODULE_WRAPPERS = [
  // Jest 29
  { start: /^\(\{"Object\.<anonymous>":function\([^)]*\)\{/, end: '\n}});' },
  // Vitest
  { start: /^'use strict';async \([^)]*\)=>\{\{/, end: '\n}}', isAsync: true },
  // CommonJS in Vitest's vm pools
  { start: /^\(function \(exports, require, module[^)]*\) \{ /, end: '\n});' },
];

/** The options that we read, from all the functions that we patch. */
interface VmOptions {
  filename?: string;
  identifier?: string;
  columnOffset?: number;
  context?: vm.Context;
  parsingContext?: vm.Context;
}

type VmClass = new (code: string, options?: VmOptions) => vm.Script;

interface PatchableVm {
  runInThisContext: (code: string, options?: VmOptions) => unknown;
  runInContext: (code: string, context: vm.Context, options?: VmOptions) => unknown;
  compileFunction: (code: string, parameters?: string[], options?: VmOptions) => unknown;
  Script: VmClass;
  /** Exists only under `--experimental-vm-modules`. */
  SourceTextModule?: VmClass;
}

/** What only some test runners need. */
export interface TestRunnerHooks {
  /** Called with the global object of a realm, before code is run in that realm. */
  beforeRunInRealm?(realm: object): void;
  /** The JSON of a source map that the runner keeps apart from the code. */
  sourceMapOf?(scriptName: string): string | undefined;
}

export function hookVm(instrumenter: OutputInstrumenter, runner: TestRunnerHooks = {}): void {
  const instrumentWrapped = (code: string, options?: VmOptions): string =>
    instrument(code, options ?? {}, { instrumenter, runner, needsWrapper: true });
  const instrumentBare = (code: string, options?: VmOptions): string =>
    instrument(code, options ?? {}, { instrumenter, runner, needsWrapper: false });

  const patched = vm as unknown as PatchableVm;
  const { runInThisContext, runInContext, compileFunction, Script, SourceTextModule } = patched;

  patched.runInThisContext = (code, options) => {
    runner.beforeRunInRealm?.(globalThis);
    return runInThisContext(instrumentWrapped(code, options), options);
  };
  patched.runInContext = (code, context, options) => {
    if (vm.isContext(context)) runner.beforeRunInRealm?.(context);
    const instrumented = instrumentWrapped(code, options);
    if (usesRuntime(instrumented)) exposeRuntime(context);
    return runInContext(instrumented, context, options);
  };
  patched.compileFunction = (code, parameters, options) => {
    const instrumented = instrumentBare(code, options);
    if (usesRuntime(instrumented)) exposeRuntime(options?.parsingContext);
    return compileFunction(instrumented, parameters, options);
  };
  patched.Script = new Proxy(Script, {
    construct(_, [code, options]: [string, VmOptions?], newTarget) {
      const instrumented = instrumentWrapped(code, options);
      const script = Reflect.construct(Script, [instrumented, options], newTarget) as vm.Script;
      if (usesRuntime(String(instrumented))) exposeRuntimeWhenRun(script, runner);
      return script;
    },
  });
  if (SourceTextModule) {
    patched.SourceTextModule = new Proxy(SourceTextModule, {
      construct(_, [code, options]: [string, VmOptions?], newTarget) {
        const instrumented = instrumentBare(code, options);
        if (usesRuntime(instrumented)) exposeRuntime(options?.context);
        return Reflect.construct(SourceTextModule, [instrumented, options], newTarget) as object;
      },
    });
  }
  syncBuiltinESMExports();
}

/** A caller may pass anything as code. It is for Node, not for us, to reject what is no string. */
function usesRuntime(code: unknown): boolean {
  return typeof code === 'string' && code.includes(RUNTIME_GLOBAL);
}

/** The realm of a `vm.Script` is known only when the script is run. */
function exposeRuntimeWhenRun(script: vm.Script, runner: TestRunnerHooks): void {
  const run = script.runInContext.bind(script);
  script.runInContext = (context, options): unknown => {
    runner.beforeRunInRealm?.(context);
    exposeRuntime(context);
    return run(context, options);
  };
}

interface Interception {
  instrumenter: OutputInstrumenter;
  runner: TestRunnerHooks;
  /** Code with no known wrapper is left alone, since it is not a module that the runner loads. */
  needsWrapper: boolean;
}

function instrument(
  code: string,
  options: VmOptions,
  { instrumenter, runner, needsWrapper }: Interception,
): string {
  const scriptName = options.filename ?? options.identifier;
  if (typeof scriptName !== 'string' || typeof code !== 'string') return code;
  const path = pathOf(scriptName);
  if (!path) return code;
  const wrapper = MODULE_WRAPPERS.find(({ start, end }) => code.endsWith(end) && start.test(code));
  if (!wrapper && needsWrapper) return code;

  const start = wrapper?.start.exec(code)?.[0] ?? '';
  const end = wrapper?.end ?? '';
  const output = instrumenter.instrument(code.slice(start.length, code.length - end.length), {
    path,
    scriptName,
    firstColumn: start.length + (options.columnOffset ?? 0),
    hasTopLevelAwait: wrapper?.isAsync,
    servesApi: true,
    mapText: runner.sourceMapOf?.(scriptName),
  });
  setInstrumentedScript(
    path,
    output && { shifts: output.shifts, wrapperLength: start.length, originalCode: code },
  );
  if (!output?.shifts.length) forgetColumnShifts(scriptName);
  return output ? start + output.code + end : code;
}

function pathOf(scriptName: string): string | undefined {
  if (scriptName.startsWith('file:')) return fileURLToPath(scriptName);
  // Vite writes paths with forward slashes on every system, and may add a query.
  return isAbsolute(scriptName) ? normalize(scriptName.replace(/\?.*/, '')) : undefined;
}
