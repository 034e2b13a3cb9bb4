// Sets up tracing in one thread of a run: the runtime, and the hooks through which files are
// loaded.
import { isMainThread } from 'node:worker_threads';
import { noteInJournal } from '../../../common/runs/journal';
import type { RunPlan } from '../../../common/runs/run-plan';
import { prepare } from '../../platforms/node/runtime-entry';
import { needsCompiling } from '../../transform/source-kind';
import { correctCoverageAtExit } from '../shared/coverage/coverage-files';
import { setInstrumentedScript } from '../shared/coverage/v8-coverage';
import { mapRecordedStacks } from '../shared/frame-sources';
import { exposeRuntime } from '../shared/runtime-global';
import { TOOLCHAINS } from '../toolchains';
import { watchChildProcesses } from './child-processes';
import {
  addTypeScriptExtensions,
  hasOtherRequireHook,
  installCommonJsHooks,
} from './commonjs-hooks';
import { FileLoader } from './file-loader';
import { ImportHooks } from './import-hooks';
import { hasOtherImportHooks } from './other-import-hooks';
import { HooksThreadStarter, receiveCoverageScripts } from './start-hooks-thread';
import { installSyncHooks } from './sync-hooks';
import { canUseSyncHooks } from './sync-hooks-support';

// For async-hooks.ts, which loads this bundle only if code on the hooks thread has trace code.
export { exposeRuntime };

export function install(plan: RunPlan): void {
  if (isMainThread) noteInJournal(plan, { is: 'joined' });
  prepare();
  exposeRuntime();
  mapRecordedStacks();
  watchChildProcesses(plan);

  const isRunOfScript = plan.launcher !== undefined;
  if (isRunOfScript) {
    addTypeScriptExtensions();
    // The script will need source maps. Turning them on now spares the hooks thread a round trip.
    if (needsCompiling(process.argv[1] ?? '')) enableSourceMaps();
  }

  const coverageFolder = process.env.NODE_V8_COVERAGE;
  if (coverageFolder) correctCoverageAtExit(coverageFolder, receiveCoverageScripts);

  const loader = new FileLoader(plan, {
    enableSourceMaps,
    hasOtherRequireHook,
    hasOtherImportHooks,
    reportForCoverage: coverageFolder ? setInstrumentedScript : undefined,
  });
  for (const toolchain of TOOLCHAINS) toolchain.onThreadStart?.(loader.instrumenter);

  if (canUseSyncHooks()) {
    installCommonJsHooks(loader);
    installSyncHooks(new ImportHooks(loader));
  } else {
    installCommonJsHooks(loader, new HooksThreadStarter(plan, loader));
  }
}

function enableSourceMaps(): void {
  process.setSourceMapsEnabled(true);
}
