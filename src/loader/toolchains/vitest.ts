import { markWhole } from '../../runtime';
import type { Outputs } from '../outputs';
import { hookCoverage } from './v8-coverage';
import { hookVm } from './vm-hooks';

interface WorkerState {
  /** The calls from a worker to Vitest's main process. */
  rpc?: object;
}

/** Vitest sets this for the processes and threads of every pool. */
export function isVitestWorker(): boolean {
  return process.env.VITEST === 'true';
}

const watched = new WeakSet<object>();

export function hookVitest(outputs: Outputs): void {
  hookVm(outputs, (realm) => {
    const state = Reflect.get(realm, '__vitest_worker__') as WorkerState | undefined;
    if (state?.rpc && !watched.has(state.rpc))
      watched.add((state.rpc = completingTrace(state.rpc)));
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
