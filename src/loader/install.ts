import { isMainThread } from 'node:worker_threads';
import { note } from '../runs/journal';
import type { RunPlan } from '../runs/run-plan';
import { prepare } from '../runtime';
import { needsCompiling } from '../transform/source-kind';
import { watchChildProcesses } from './child-processes';
import { hasRequireHook, installCommonJsHooks, listTypeScriptEndings } from './commonjs-hooks';
import { hooksOnDemand } from './hooks-on-demand';
import { Loading } from './loading';
import { ModuleHooks } from './module-hooks';
import { hasImportHooks } from './other-hooks';
import { exposeRuntime } from './runtime-global';
import { hasSoundSyncHooks, installSyncHooks } from './sync-hooks';
import { hookVitest, isVitestWorker } from './toolchains/vitest';

export { exposeRuntime };

/** Has this thread load sources through us. */
export function install(plan: RunPlan): void {
  const enableSourceMaps = (): void => process.setSourceMapsEnabled(true);
  if (isMainThread) note(plan, { is: 'joined' });
  prepare();
  exposeRuntime();
  watchChildProcesses(plan);
  if (plan.launcher !== undefined) listTypeScriptEndings();
  // Known this early, it saves the hooks' thread asking for it.
  if (plan.launcher !== undefined && needsCompiling(process.argv[1] ?? '')) enableSourceMaps();

  const loading = new Loading(plan, { enableSourceMaps, hasRequireHook, hasImportHooks });
  if (isVitestWorker()) hookVitest(loading.outputs);
  if (!hasSoundSyncHooks()) return installCommonJsHooks(loading, hooksOnDemand(plan, loading));
  installCommonJsHooks(loading);
  installSyncHooks(new ModuleHooks(loading));
}
