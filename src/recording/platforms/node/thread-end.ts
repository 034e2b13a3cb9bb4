// Tells the core when this thread ends or an error goes uncaught, by wrapping `process.emit`.
// The same wrapper hides our threads from the program.
//
// There is no signal handler. One would keep Ctrl-C from ending a busy loop, and the writer's timer
// already limits what a signal can lose.
import {
  getEnvironmentData,
  isMainThread,
  setEnvironmentData,
  type Worker,
} from 'node:worker_threads';
import type { RunPlan } from '../../../common/runs/run-plan';
import { apply, SafeMap, SafeWeakMap } from '../../runtime/builtins';
import { exceptionWasUncaught, exitCodeIfEnded, programEnded } from '../../runtime/program-end';
import { add, load, wait } from './builtins';
import { DURABLE_AFTER_MS } from './ring-layout';
import { onUncaughtException, onUnhandledRejection } from './uncaught-errors';

const WORKER_TRACES_KEY = 'typetrace:recording workers';

const hiddenThreads = new SafeWeakMap<Worker, true>();

/** One cell, shared by all threads of the process: how many traces its workers have open. */
let openWorkerTraces: Int32Array | undefined;
/** This thread's part of that count. */
const countedTraces = new SafeMap<RunPlan, true>();

/** Call before the program starts any worker, so that the worker inherits the shared count. */
export function watchThreadEnd(): void {
  if (openWorkerTraces) return;
  const inherited = getEnvironmentData(WORKER_TRACES_KEY) as SharedArrayBuffer | undefined;
  openWorkerTraces = new Int32Array(inherited ?? new SharedArrayBuffer(4));
  setEnvironmentData(WORKER_TRACES_KEY, openWorkerTraces.buffer);

  // An `exit` listener would run before those that the program adds later, and could be removed.
  wrapProcessMethod('emit', (emit, self, args) => {
    const event = args[0];
    if (event === 'uncaughtExceptionMonitor') {
      const isFatal = process.listenerCount('uncaughtException') === 0;
      exceptionWasUncaught(args[1], isFatal);
      onUncaughtException(args[1], args[2]);
    }
    if (event === 'unhandledRejection') onUnhandledRejection(args[1], args[2]);
    if (event === 'worker' && isHiddenThread(args[1] as Worker)) return false;
    if (event !== 'exit') return apply(emit, self, args);
    try {
      return apply(emit, self, args);
    } finally {
      onThreadEnd(process.exitCode ?? args[1]);
    }
  });
  // A `process.exit` inside an `exit` listener comes here, and never returns to `emit`.
  wrapProcessMethod('reallyExit', (reallyExit, self, args) => {
    onThreadEnd(args[0]);
    return apply(reallyExit, self, args);
  });
  // The first entry may be made in an `exit` listener, when it is too late to wrap that `emit`.
  if ((process as { _exiting?: boolean })._exiting) onThreadEnd(process.exitCode);
}

/** Keeps the program from getting a `worker` event for a thread that it did not start. */
export function hideThread(worker: Worker | undefined): void {
  if (worker) hiddenThreads.set(worker, true);
}

function isHiddenThread(worker: Worker): boolean {
  // Node's thread for module hooks has a class of its own.
  return hiddenThreads.has(worker) || worker.constructor.name === 'InternalWorker';
}

/** In a worker, makes the main thread wait at its exit for this trace's last commit. */
export function countOpenTrace(plan: RunPlan): void {
  if (isMainThread || !openWorkerTraces || exitCodeIfEnded !== undefined) return;
  add(openWorkerTraces, 0, 1);
  countedTraces.set(plan, true);
}

export function uncountOpenTrace(plan: RunPlan): void {
  if (openWorkerTraces && countedTraces.delete(plan)) add(openWorkerTraces, 0, -1);
}

function onThreadEnd(exitCode: unknown): void {
  const hadEnded = exitCodeIfEnded !== undefined;
  programEnded(Number(exitCode) || 0);
  if (hadEnded) return;
  if (isMainThread) waitForWorkersToCommit();
  else countedTraces.forEach((_, plan) => uncountOpenTrace(plan));
}

/**
 * A worker that is still alive when the process exits gets no `exit` event, and so cannot flush.
 */
function waitForWorkersToCommit(): void {
  if (!openWorkerTraces || load(openWorkerTraces, 0) <= 0) return;
  const neverNotified = new Int32Array(new SharedArrayBuffer(4));
  wait(neverNotified, 0, 0, DURABLE_AFTER_MS);
}

type Method = (...args: unknown[]) => unknown;

function wrapProcessMethod(
  name: string,
  wrapper: (original: Method, self: unknown, args: unknown[]) => unknown,
): void {
  const original = Reflect.get(process, name) as Method | undefined;
  if (!original) return;
  Reflect.defineProperty(process, name, {
    configurable: true,
    writable: true,
    value(this: unknown, ...args: unknown[]): unknown {
      return wrapper(original, this, args);
    },
  });
}
