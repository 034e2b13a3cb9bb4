import { isMainThread } from 'node:worker_threads';
import { note } from '../../../common/runs/journal';
import type { RunPlan } from '../../../common/runs/run-plan';
import { prepare } from '../../platforms/node/runtime-entry';
import { needsCompiling } from '../../transform/source-kind';
import { watchChildProcesses } from './child-processes';
import { hasRequireHook, installCommonJsHooks, listTypeScriptEndings } from './commonjs-hooks';
import { hooksOnDemand, takeScriptsOfHooksThread } from './hooks-on-demand';
import { Loading } from './loading';
import { ModuleHooks } from './module-hooks';
import { hasImportHooks } from './other-hooks';
import { exposeRuntime } from '../shared/runtime-global';
import { hasSoundSyncHooks, installSyncHooks } from './sync-hooks';
import { correctCoverageAtExit } from '../coverage/coverage-files';
import { noteCoverageShifts } from '../coverage/v8-coverage';
import { hookVitest, isVitestWorker } from '../vitest/vitest-hooks';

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

  const coverageFolder = process.env.NODE_V8_COVERAGE;
  const noteCoverage = coverageFolder ? noteCoverageShifts : undefined;
  if (coverageFolder) correctCoverageAtExit(coverageFolder, takeScriptsOfHooksThread);

  const loading = new Loading(plan, {
    enableSourceMaps,
    hasRequireHook,
    hasImportHooks,
    noteCoverage,
  });
  if (isVitestWorker()) hookVitest(loading.outputs);
  if (!hasSoundSyncHooks()) return installCommonJsHooks(loading, hooksOnDemand(plan, loading));
  installCommonJsHooks(loading);
  installSyncHooks(new ModuleHooks(loading));
}
