// Runs on Node's thread for hooks. It is registered again after each tool that registers hooks.
import { once } from 'node:events';
import { type LoadHook, type ResolveHook } from 'node:module';
import { setTimeout as delay } from 'node:timers/promises';
import { stopCoverage } from 'node:v8';
import type { MessagePort } from 'node:worker_threads';
import { loadBundle } from '../../../common/bundles/dist';
import { RUNTIME_GLOBAL } from '../../../common/model/site';
import type { RunPlan } from '../../../common/runs/run-plan';
import { runDeferredPreloads } from './deferred-preloads';
import { Loading } from './file-loader';
import { ModuleHooks } from './import-hooks';
import type * as Install from './install';

export interface HooksData {
  plan: RunPlan;
  /** Whether another tool had hooks for `import` before our first registration. */
  hasImportHooks: boolean;
  /** Holds 1 once the program's thread has a `require` hook for TypeScript. */
  requireHook: Int32Array;
  /** A message asks that thread to turn source maps on. Missing if they are on. */
  port?: MessagePort;
  /** Present if Node counts coverage. It takes each script that gets trace code. */
  coveragePort?: MessagePort;
}

/** The program's thread does not answer while it is blocked on this one. */
const MAX_ANSWER_MS = 500;

let hooks: ModuleHooks;
let registrations = 0;
let mapsEnabled: Promise<unknown> | undefined;

function start(data: HooksData): ModuleHooks {
  const { plan, requireHook, port, coveragePort } = data;
  const enableSourceMaps = (): void => {
    if (!port || mapsEnabled) return;
    port.postMessage(null);
    mapsEnabled = Promise.race([once(port, 'message'), delay(MAX_ANSWER_MS)]);
  };
  // A project's own hooks run on this thread, and may have trace code.
  Reflect.defineProperty(globalThis, RUNTIME_GLOBAL, {
    configurable: true,
    get: () => loadBundle<typeof Install>('install').exposeRuntime(),
  });
  const hasRequireHook = (): boolean => Atomics.load(requireHook, 0) === 1;
  const hasImportHooks = (): boolean => data.hasImportHooks || registrations > 1;
  const noteCoverage = coveragePort && ((...script: unknown[]) => coveragePort.postMessage(script));
  // Untraced there may be no such thread, and its report would list our own files.
  if (coveragePort) stopCoverage();
  const thread = { enableSourceMaps, hasRequireHook, hasImportHooks, noteCoverage };
  return new ModuleHooks(new Loading(plan, thread));
}

/** The hooks of one registration. Only those of the latest, which run first, do anything. */
export function makeHooks(): {
  initialize: (data: HooksData | undefined) => void;
  resolve: ResolveHook;
  load: LoadHook;
} {
  let own = 0;
  return {
    initialize(data) {
      own = ++registrations;
      if (data) hooks = start(data);
      else runDeferredPreloads();
    },
    async resolve(specifier, context, next) {
      if (own !== registrations) return next(specifier, context);
      const { parentURL } = context;
      try {
        return hooks.resolved(await next(hooks.redirect(specifier, parentURL), context), parentURL);
      } catch (error) {
        return hooks.resolved(await next(hooks.fallback(specifier, parentURL, error)), parentURL);
      }
    },
    async load(url, context, next) {
      if (own !== registrations) return next(url, context);
      const result =
        hooks.loadAlone(url) ??
        (await Promise.resolve(next(url, context)).then(
          (loaded) => hooks.loaded(url, loaded),
          (error: unknown) => hooks.failed(url, error),
        ));
      await mapsEnabled;
      return result;
    },
  };
}
