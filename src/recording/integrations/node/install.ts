import { isMainThread } from 'node:worker_threads';
import { note } from '../../../common/runs/journal';
import type { RunPlan } from '../../../common/runs/run-plan';
import { prepare } from '../../platforms/node/runtime-entry';
import { needsCompiling } from '../../transform/source-kind';
import { correctCoverageAtExit } from '../shared/coverage/coverage-files';
import { noteCoverageShifts } from '../shared/coverage/v8-coverage';
import { exposeRuntime } from '../shared/runtime-global';
import { hookVitest, isVitestWorker } from '../vitest/vitest-hooks';
import { watchChildProcesses } from './child-processes';
import { hasRequireHook, installCommonJsHooks, listTypeScriptEndings } from './commonjs-hooks';
import { Loading } from './file-loader';
import { ModuleHooks } from './import-hooks';
import { hasImportHooks } from './other-import-hooks';
import { hooksOnDemand, takeScriptsOfHooksThread } from './start-hooks-thread';
import { hasSoundSyncHooks, installSyncHooks } from './sync-hooks';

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
