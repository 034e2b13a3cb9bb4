// Starts writer threads. That is the slowest step before a first entry, so a process that is sure
// to record starts an "early" thread as soon as this file is loaded. The file is a bundle of its
// own, and imports little, so that the thread starts while the rest of the runtime is still
// loading.
import { performance } from 'node:perf_hooks';
import { isMainThread, threadId, Worker } from 'node:worker_threads';
import { distPath } from '../../../common/bundles/dist';
import { inheritedPlan, type RunPlan } from '../../../common/runs/run-plan';
import { dropObjectPrototype } from '../../runtime/drop-object-prototype';
import {
  CONTROL_BYTES,
  ControlCell,
  RING_BYTES,
  WriterCommand,
  type WriterData,
} from './ring-layout';

const MAX_PATH_BYTES = 1 << 15;
const MAX_SQLITE_LOADING_MS = 5000;
/** The writer's garbage is short-lived, and by default V8 would set 48 MB aside for it. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 6 };

// These are taken before the program can patch or fake them.
const { compareExchange, notify, wait } = Atomics;
const TIME_ORIGIN_MS = performance.timeOrigin;

/** A writer thread and the memory shared with it. It makes no file until it is told to record. */
export class WriterThread {
  static {
    dropObjectPrototype(this);
  }

  readonly data: WriterData;
  /** Missing if the thread could not start. */
  readonly worker: Worker | undefined;
  /** Why the thread could not start, or has failed. */
  error: unknown;
  onError = (): void => {};

  constructor(plan: RunPlan) {
    this.data = {
      ring: new SharedArrayBuffer(RING_BYTES),
      control: new SharedArrayBuffer(CONTROL_BYTES),
      path: new SharedArrayBuffer(MAX_PATH_BYTES),
      plan,
      timeOriginMs: TIME_ORIGIN_MS,
      threadId,
      nodeFlags: process.execArgv.join(' '),
    };
    try {
      this.worker = new Worker(distPath('writer.js'), {
        // The thread must not get the program's flags and preloads, nor share its stdout and
        // stderr.
        execArgv: [],
        env: {},
        stdout: true,
        stderr: true,
        resourceLimits: RESOURCE_LIMITS,
        workerData: this.data,
      });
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

const runPlan = isMainThread ? inheritedPlan() : undefined;

// The script that `typetrace run` itself has started is sure to record. Its child processes are
// not.
let early = runPlan?.launcher === process.ppid ? new WriterThread(runPlan) : undefined;

/** The thread for the main trace, if it was started before the first entry. */
export function earlyThread(): WriterThread | undefined {
  return early;
}

export function startEarlyThread(plan: RunPlan): WriterThread {
  early ??= new WriterThread(plan);
  return early;
}

/**
 * Runs `blockingWork`, and has the early thread compile SQLite meanwhile. It returns when both are
 * done, because the program must not run while SQLite loads (see writer/load-sqlite.ts).
 */
export function warmUpDuring(blockingWork: () => void): void {
  if (!early?.worker) return blockingWork();
  const control = new Int32Array(early.data.control);
  const previousCommand: WriterCommand = compareExchange(
    control,
    ControlCell.Command,
    WriterCommand.Wait,
    WriterCommand.WarmUp,
  );
  if (previousCommand !== WriterCommand.Wait) return blockingWork();
  notify(control, ControlCell.Command);
  blockingWork();
  wait(control, ControlCell.IsSqliteLoaded, 0, MAX_SQLITE_LOADING_MS);
}
