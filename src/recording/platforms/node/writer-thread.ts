// Starting a writer thread. It takes longer than all else before a first entry, so the script of a
// run starts one as soon as this file is loaded. That is why it imports so little.
import { performance } from 'node:perf_hooks';
import { isMainThread, threadId, Worker } from 'node:worker_threads';
import { distPath } from '../../../common/bundles/dist';
import { inheritedPlan, type RunPlan } from '../../../common/runs/run-plan';
import {
  Control,
  CONTROL_BYTES,
  RING_BYTES,
  Wanted,
  type WriterData,
} from './ring-layout';
import { standsAlone } from '../../runtime/drop-object-prototype';

const MAX_PATH_BYTES = 1 << 15;
const MAX_LOADING_MS = 5000;
const { compareExchange, notify, wait } = Atomics;
const TIME_ORIGIN_MS = performance.timeOrigin;
/** Its garbage is short-lived, and V8 would take 48 MB for it. */
const LIMITS = { maxYoungGenerationSizeMb: 6 };

export class WriterThread {
  static {
    standsAlone(this);
  }

  readonly data: WriterData;
  readonly worker: Worker | undefined;
  /** Why it could not start, or has failed. */
  error: unknown;
  onError = (): void => {};

  constructor(plan: RunPlan) {
    this.data = {
      ring: new SharedArrayBuffer(RING_BYTES),
      control: new SharedArrayBuffer(CONTROL_BYTES),
      path: new SharedArrayBuffer(MAX_PATH_BYTES),
      plan,
      timeOriginMs: TIME_ORIGIN_MS,
      thread: threadId,
      flags: process.execArgv.join(' '),
    };
    // The program's flags and preloads are not for this thread, nor are its stdout and stderr.
    const options = { execArgv: [], env: {}, stdout: true, stderr: true, resourceLimits: LIMITS };
    try {
      this.worker = new Worker(distPath('writer.js'), { ...options, workerData: this.data });
      this.worker.on('error', (error) => {
        this.error = error;
        this.onError();
      });
      this.worker.unref();
    } catch (error) {
      this.error = error;
    }
  }
}

const run = isMainThread ? inheritedPlan() : undefined;

let early = run?.launcher === process.ppid ? new WriterThread(run) : undefined;

/** The thread for the run's own trace, if it was started before the first entry. */
export function earlyThread(): WriterThread | undefined {
  return early;
}

export function startEarlyThread(plan: RunPlan): WriterThread {
  return (early ??= new WriterThread(plan));
}

/**
 * Has the early thread compile SQLite while this one is held up by `block` anyway. The program must
 * not run meanwhile, for the reason in writer/load-sqlite.ts.
 */
export function warmUpDuring(block: () => void): void {
  const control = early?.worker && new Int32Array(early.data.control);
  const isCold =
    control &&
    compareExchange(control, Control.Wanted, Wanted.Nothing, Wanted.WarmUp) === Wanted.Nothing;
  if (isCold) notify(control, Control.Wanted);
  block();
  if (isCold) wait(control, Control.IsLoaded, 0, MAX_LOADING_MS);
}
