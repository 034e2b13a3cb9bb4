// Connects import-hooks.ts to `module.register`, on a Node whose `registerHooks` is missing or
// unusable. This bundle runs on Node's hooks thread; start-hooks-thread.ts is the program's side.
import { once } from 'node:events';
import type { LoadFnOutput, LoadHook, ResolveHook } from 'node:module';
import { setTimeout as delay } from 'node:timers/promises';
import { stopCoverage } from 'node:v8';
import { loadBundle } from '../../../common/bundles/dist';
import { RUNTIME_GLOBAL } from '../../../common/model/site';
import { sendScriptsTo } from '../shared/loaded-scripts';
import { runDeferredPreloads } from './deferred-preloads';
import { FileLoader, type ProgramThread } from './file-loader';
import type { CoverageMessage, HooksThreadData } from './hooks-thread-data';
import { ImportHooks } from './import-hooks';
import type * as Install from './install';

/** The program's thread cannot answer while it is blocked on this one, so we wait only so long. */
const MAX_ANSWER_MS = 500;

let steps: ImportHooks;
let registrationCount = 0;
/** Settles once the program's thread has turned source maps on, if we have asked it to. */
let sourceMapsEnabled: Promise<unknown> | undefined;

function programThreadOf(data: HooksThreadData): ProgramThread {
  const { requireHookFlag, sourceMapsPort, coveragePort } = data;
  return {
    enableSourceMaps() {
      if (!sourceMapsPort || sourceMapsEnabled) return;
      sourceMapsPort.postMessage(null);
      sourceMapsEnabled = Promise.race([once(sourceMapsPort, 'message'), delay(MAX_ANSWER_MS)]);
    },
    hasOtherRequireHook: () => Atomics.load(requireHookFlag, 0) === 1,
    // We register again only when another tool registers.
    hasOtherImportHooks: () => data.hasOtherImportHooks || registrationCount > 1,
    reportForCoverage:
      coveragePort &&
      ((path, script) => coveragePort.postMessage({ path, script } satisfies CoverageMessage)),
  };
}

function start(data: HooksThreadData): void {
  // A project's own hooks run on this thread too, and may have trace code that needs the runtime.
  Reflect.defineProperty(globalThis, RUNTIME_GLOBAL, {
    configurable: true,
    get: () => loadBundle<typeof Install>('install').exposeRuntime(),
  });
  // An untraced run may have no hooks thread, and this thread's coverage would list our own files.
  if (data.coveragePort) stopCoverage();
  sendScriptsTo(data.scriptsPort);
  steps = new ImportHooks(new FileLoader(data.plan, programThreadOf(data)));
}

/**
 * Makes the hooks for one call of `module.register`. Node cannot remove hooks, so those of an
 * earlier registration stay in its chain, and only pass each request on.
 */
export function makeHooks(): {
  initialize: (data: HooksThreadData | undefined) => void;
  resolve: ResolveHook;
  load: LoadHook;
} {
  let registration = 0;
  const isLatest = (): boolean => registration === registrationCount;
  return {
    // Only the first registration brings data.
    initialize(data) {
      registration = ++registrationCount;
      if (data) start(data);
      else runDeferredPreloads();
    },
    async resolve(specifier, context, next) {
      if (!isLatest()) return next(specifier, context);
      const { parentURL } = context;
      try {
        const redirected = steps.beforeResolve(specifier, parentURL);
        return steps.afterResolve(await next(redirected, context), parentURL);
      } catch (error) {
        const fallback = steps.afterResolveError(specifier, parentURL, error);
        return steps.afterResolve(await next(fallback), parentURL);
      }
    },
    async load(url, context, next) {
      if (!isLatest()) return next(url, context);
      const loadThroughOthers = (): Promise<LoadFnOutput> =>
        Promise.resolve(next(url, context)).then(
          (loaded) => steps.afterLoad(url, loaded),
          (error: unknown) => steps.afterLoadError(url, error),
        );
      const result = steps.beforeLoad(url) ?? (await loadThroughOthers());
      // Node reads a module's source map as it compiles the module, and only if maps are on by
      // then.
      await sourceMapsEnabled;
      return result;
    },
  };
}
