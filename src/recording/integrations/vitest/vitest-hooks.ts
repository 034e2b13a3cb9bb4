// Traces Vitest under `typetrace run`, with no change to its config. Its workers run the code that
// Vite has compiled through `node:vm`, where we instrument it. For the plugin, see
// vite/vite-plugin.ts.
import { markComplete, watchConsole } from '../../platforms/node/runtime-entry';
import { hookInspectorCoverage } from '../shared/coverage/v8-coverage';
import type { ToolchainHooks } from '../shared/toolchain-hooks';
import { hookVm, type TestRunnerHooks } from '../shared/vm-hooks';

/** The parts that we use of Vitest's global `__vitest_worker__`. */
interface WorkerState {
  /** The functions through which a worker calls Vitest's main process. */
  rpc?: object;
  evaluatedModules?: { getModuleById(id: string): { meta?: { sourceMap?: string } } | undefined };
}

export const vitestHooks: ToolchainHooks = {
  onThreadStart(instrumenter) {
    // Vitest sets this variable for the processes and threads of every pool.
    if (process.env.VITEST !== 'true') return;
    hookVm(instrumenter, runnerHooks());
    hookInspectorCoverage();
  },
};

function runnerHooks(): TestRunnerHooks {
  const ownProxies = new WeakSet<object>();
  let state: WorkerState | undefined;
  const mapOfModule = (id: string): string | undefined =>
    state?.evaluatedModules?.getModuleById(id)?.meta?.sourceMap;
  return {
    beforeRunInRealm(realm) {
      // Vitest gives tests a console of its own.
      watchConsole(Reflect.get(realm, 'console'));
      state = (Reflect.get(realm, '__vitest_worker__') as WorkerState | undefined) ?? state;
      if (!state?.rpc || ownProxies.has(state.rpc)) return;
      state.rpc = completingTraceAfterEachFile(state.rpc);
      ownProxies.add(state.rpc);
    },
    // Since Vitest 5, a module's map is no longer inline. A spied module is kept under `mock:ID`.
    sourceMapOf: (id) => mapOfModule(id) || mapOfModule(`mock:${id}`),
  };
}

/**
 * Vitest kills a worker as soon as its tests have ended, with no `exit` event. In every version,
 * the worker calls `snapshotSaved` after the last hook of each test file, so we complete the trace
 * then.
 */
function completingTraceAfterEachFile(rpc: object): object {
  return new Proxy(rpc, {
    get(_, name): unknown {
      if (name === 'snapshotSaved') markComplete();
      return Reflect.get(rpc, name);
    },
  });
}
