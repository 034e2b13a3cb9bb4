import { markWhole } from '../../platforms/node/runtime-entry';
import { hookCoverage } from '../shared/coverage/v8-coverage';
import type { Outputs } from '../shared/output-instrumenter';
import { hookVm } from '../shared/vm-hooks';

/** The parts of `__vitest_worker__` that are used here. */
interface WorkerState {
  /** The calls from a worker to Vitest's main process. */
  rpc?: object;
  evaluatedModules?: { getModuleById(id: string): { meta?: { sourceMap?: string } } | undefined };
}

/** Vitest sets this for the processes and threads of every pool. */
export function isVitestWorker(): boolean {
  return process.env.VITEST === 'true';
}

export function hookVitest(outputs: Outputs): void {
  const watched = new WeakSet<object>();
  let state: WorkerState | undefined;
  hookVm(outputs, {
    entersRealm(realm) {
      state = (Reflect.get(realm, '__vitest_worker__') as WorkerState | undefined) ?? state;
      if (!state?.rpc || watched.has(state.rpc)) return;
      state.rpc = completingTrace(state.rpc);
      watched.add(state.rpc);
    },
    // From version 5 on, a module's map comes beside its code. A spied module has a node of its own.
    sourceMapOf: (id) =>
      [id, `mock:${id}`]
        .map((one) => state?.evaluatedModules?.getModuleById(one)?.meta?.sourceMap)
        .find(Boolean),
  });
  hookCoverage();
}

/**
 * Vitest kills a worker as soon as its tests have ended, with no `exit` event. In every version the
 * worker reports its snapshots after each file's last hook, so the trace is completed then.
 */
function completingTrace(rpc: object): object {
  return new Proxy(rpc, {
    get(_, name): unknown {
      if (name === 'snapshotSaved') markWhole();
      return Reflect.get(rpc, name);
    },
  });
}
