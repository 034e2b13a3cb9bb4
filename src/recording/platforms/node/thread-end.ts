// Completes the files when a thread ends. No signal handler: one would keep Ctrl-C from ending a
// busy loop, and the writer's timer already bounds what a signal can lose.
import {
  getEnvironmentData,
  isMainThread,
  setEnvironmentData,
  type Worker,
} from 'node:worker_threads';
import type { Activation } from '../../runtime/activation';
import { add, apply, load, SafeWeakMap, wait } from '../../runtime/builtins';
import { untraced } from '../../runtime/untraced';
import type { Recorder } from '../../runtime/recorder';
import { DURABLE_AFTER_MS } from './ring-layout';

const WORKER_COUNT_KEY = 'typetrace:recording workers';

/** Set once the thread's `exit` event is over. From then on each entry is flushed at once. */
export let exitCodeIfEnded: number | undefined;

const ownThreads = new SafeWeakMap<Worker, true>();
const recorders = new Set<Recorder>();
const moduleBodies: Activation[] = [];
/** How many recorders in this process's workers have not finished. */
let workerCount: Int32Array | undefined;

/** Call before any worker starts, so that each shares this thread's count. */
export function watchThreadEnd(): Int32Array {
  if (workerCount) return workerCount;
  const inherited = getEnvironmentData(WORKER_COUNT_KEY) as SharedArrayBuffer | undefined;
  workerCount = new Int32Array(inherited ?? new SharedArrayBuffer(4));
  setEnvironmentData(WORKER_COUNT_KEY, workerCount.buffer);

  // A listener would run before the program's later ones, and could be removed by it.
  replaceMethod('emit', (emit, self, args) => {
    if (args[0] === 'uncaughtExceptionMonitor') unwindModuleBodies(args[1]);
    if (args[0] === 'worker' && isOwnThread(args[1] as Worker)) return false;
    if (args[0] !== 'exit') return apply(emit, self, args);
    try {
      return apply(emit, self, args);
    } finally {
      finishAll(process.exitCode ?? args[1]);
    }
  });
  // `process.exit` inside an `exit` listener comes here without returning to `emit`.
  replaceMethod('reallyExit', (reallyExit, self, args) => {
    finishAll(args[0]);
    return apply(reallyExit, self, args);
  });
  if ((process as { _exiting?: boolean })._exiting) finishAll(process.exitCode);
  return workerCount;
}

/** Keeps the program from being told of a thread that it did not start. */
export function hideThread(worker: Worker | undefined): void {
  if (worker) ownThreads.set(worker, true);
}

function isOwnThread(worker: Worker): boolean {
  // Node's thread for module hooks is of a class of its own.
  return ownThreads.has(worker) || worker.constructor.name === 'InternalWorker';
}

export function finishAtThreadEnd(recorder: Recorder): void {
  const count = watchThreadEnd();
  if (!isMainThread && exitCodeIfEnded === undefined) add(count, 0, 1);
  recorders.add(recorder);
}

export function forgetAtThreadEnd(recorder: Recorder): void {
  const wasCounted = recorders.delete(recorder) && exitCodeIfEnded === undefined;
  if (wasCounted && !isMainThread) add(watchThreadEnd(), 0, -1);
}

export function watchModuleBody(activation: Activation): void {
  moduleBodies[moduleBodies.length] = activation;
}

function unwindModuleBodies(error: unknown): void {
  const isFatal = process.listenerCount('uncaughtException') === 0;
  for (let i = moduleBodies.length - 1; i >= 0; i--) moduleBodies[i]!.abandon(error, isFatal);
}

function finishAll(code: unknown): void {
  const exitCode = Number(code) || 0;
  if (exitCode === exitCodeIfEnded) return;
  const isFirst = exitCodeIfEnded === undefined;
  exitCodeIfEnded = exitCode;
  untraced(() => recorders.forEach((recorder) => recorder.finish(exitCode)));
  if (!isFirst || !workerCount) return;
  if (!isMainThread) add(workerCount, 0, -recorders.size);
  // Workers that are still alive get no `exit` event: give their writers the time to commit.
  else if (load(workerCount, 0) > 0) {
    wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, DURABLE_AFTER_MS);
  }
}

type Method = (...args: unknown[]) => unknown;

function replaceMethod(
  name: string,
  replacement: (original: Method, self: unknown, args: unknown[]) => unknown,
): void {
  const original = Reflect.get(process, name) as Method | undefined;
  if (!original) return;
  Reflect.defineProperty(process, name, {
    configurable: true,
    writable: true,
    value(this: unknown, ...args: unknown[]): unknown {
      return replacement(original, this, args);
    },
  });
}
