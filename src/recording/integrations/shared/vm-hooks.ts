// Jest and Vitest compile and load files themselves, and run the result through `node:vm`. That is
// the one place that all their versions, transformers and pools have in common.
import { syncBuiltinESMExports } from 'node:module';
import { isAbsolute, normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import vm from 'node:vm';
import { RUNTIME_GLOBAL } from '../../../common/model/site';
import { noteCoverageShifts } from './coverage/v8-coverage';
import type { Outputs } from './output-instrumenter';
import { exposeRuntime } from './runtime-global';
import { forgetMovedScript } from './stack-traces';

/** What the runners put around a module's code, on its first line and after its last. */
const WRAPPERS = [
  // Jest 29
  { start: /^\(\{"Object\.<anonymous>":function\([^)]*\)\{/, end: '\n}});' },
  // Vitest
  { start: /^'use strict';async \([^)]*\)=>\{\{/, end: '\n}}', isAsync: true },
  // CommonJS in Vitest's vm pools
  { start: /^\(function \(exports, require, module[^)]*\) \{ /, end: '\n});' },
];

interface Options {
  filename?: string;
  identifier?: string;
  columnOffset?: number;
  context?: vm.Context;
  parsingContext?: vm.Context;
}

type Run = (code: string, ...rest: unknown[]) => unknown;
type Constructor = new (code: string, options?: Options) => vm.Script;

/** What only one of the runners needs. */
export interface RunnerHooks {
  /** Called with the global object of a realm, before code is run in it. */
  entersRealm?(realm: object): void;
  /** The JSON of a source map that the runner keeps apart from the code. */
  sourceMapOf?(scriptName: string): string | undefined;
}

export function hookVm(outputs: Outputs, runner: RunnerHooks = {}): void {
  const traced = (code: string, options: Options | undefined, isBare: boolean): string =>
    instrument(outputs, runner, code, options ?? {}, isBare);
  const expose = (code: string, context: vm.Context | undefined): string => {
    if (typeof code === 'string' && code.includes(RUNTIME_GLOBAL)) exposeRuntime(context);
    return code;
  };
  const patched = vm as unknown as Record<
    'runInThisContext' | 'runInContext' | 'compileFunction',
    Run
  > &
    Record<'Script', Constructor> & { SourceTextModule?: Constructor };
  const { runInThisContext, runInContext, compileFunction, Script, SourceTextModule } = patched;

  patched.runInThisContext = (code, options) => {
    runner.entersRealm?.(globalThis);
    return runInThisContext(traced(code, options as Options, false), options);
  };
  patched.runInContext = (code, context, options) => {
    if (vm.isContext(context as object)) runner.entersRealm?.(context as object);
    const given = traced(code, options as Options, false);
    return runInContext(expose(given, context as vm.Context), context, options);
  };
  patched.compileFunction = (code, parameters, options) => {
    const given = traced(code, options as Options, true);
    const context = (options as Options | undefined)?.parsingContext;
    return compileFunction(expose(given, context), parameters, options);
  };
  patched.Script = new Proxy(Script, {
    construct(_, [code, options]: [string, Options?], newTarget) {
      const given = traced(code, options, false);
      const script = Reflect.construct(Script, [given, options], newTarget) as vm.Script;
      if (!String(given).includes(RUNTIME_GLOBAL)) return script;
      const run = script.runInContext.bind(script);
      // A script learns its realm only when it is run.
      script.runInContext = (context, more): unknown => {
        runner.entersRealm?.(context);
        exposeRuntime(context);
        return run(context, more);
      };
      return script;
    },
  });
  if (SourceTextModule) {
    patched.SourceTextModule = new Proxy(SourceTextModule, {
      construct(_, [code, options]: [string, Options?], newTarget) {
        const given = expose(traced(code, options, true), options?.context);
        return Reflect.construct(SourceTextModule, [given, options], newTarget) as object;
      },
    });
  }
  syncBuiltinESMExports();
}

/** `isBare` code has no wrapper. Any other without a known one is not a runner's, and is left alone. */
function instrument(
  outputs: Outputs,
  runner: RunnerHooks,
  code: string,
  options: Options,
  isBare: boolean,
): string {
  const scriptName = options.filename ?? options.identifier;
  const path = typeof scriptName === 'string' && pathOf(scriptName);
  if (!path || typeof code !== 'string') return code;
  const wrapper = WRAPPERS.find(({ start, end }) => code.endsWith(end) && start.test(code));
  if (!wrapper && !isBare) return code;
  const [start, end] = [wrapper?.start.exec(code)?.[0] ?? '', wrapper?.end ?? ''];
  const output = outputs.instrumentAny(code.slice(start.length, code.length - end.length), {
    path,
    scriptName,
    firstColumn: start.length + (options.columnOffset ?? 0),
    hasTopLevelAwait: wrapper?.isAsync,
    servesApi: true,
    mapText: runner.sourceMapOf?.(scriptName),
  });
  noteCoverageShifts(path, output && { shifts: output.shifts, offset: start.length, code });
  if (!output?.shifts.length) forgetMovedScript(scriptName);
  return output ? start + output.code + end : code;
}

function pathOf(scriptName: string): string | undefined {
  if (scriptName.startsWith('file:')) return fileURLToPath(scriptName);
  // Vite writes paths with forward slashes on every system, and may add a query.
  return isAbsolute(scriptName) ? normalize(scriptName.replace(/\?.*/, '')) : undefined;
}
