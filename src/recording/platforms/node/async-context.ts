// The current scope, carried across promises and callbacks. `AsyncLocalStorage` would do this, but
// it puts symbols on the program's promises, which `console.log` then prints.
import { createHook, executionAsyncResource } from 'node:async_hooks';
import { promiseHooks } from 'node:v8';
import { getOwnPropertySymbols, kinds } from '../../runtime/builtins';
import type { Scope } from '../../runtime/scope';

/** `undefined` stands for the root of the thread's own trace. */
export type Context = Scope | undefined;

export const context: {
  current: Context;
  /** As an async function begins, this is its own promise. */
  newestPromise: Promise<unknown> | undefined;
} = { current: undefined, newestPromise: undefined };

class Returning {
  constructor(target: object) {
    return target;
  }
}

/** A base constructor that returns its argument lets us add private fields to any object. */
class Stamp extends Returning {
  #context: Context;
  #onHandled: (() => void) | undefined;
  #isHandled = false;

  static set(target: object, value: Context): void {
    if (#context in target) target.#context = value;
    else if (value) new Stamp(target).#context = value;
  }

  static get(target: object): Context {
    return #context in target ? target.#context : undefined;
  }

  static onHandled(target: object, listener: () => void): void {
    const stamp = #onHandled in target ? target : new Stamp(target);
    if (stamp.#isHandled) listener();
    else stamp.#onHandled = listener;
  }

  static handled(target: object): void {
    if (!(#isHandled in target) || target.#isHandled) return;
    const listener = target.#onHandled;
    target.#isHandled = true;
    target.#onHandled = undefined;
    listener?.();
  }

  /** From now on, notes whether the program has handled `target`. */
  static watch(target: object): void {
    if (!(#isHandled in target)) new Stamp(target);
  }
}

/** Calls a listener once the program has awaited a promise or attached a handler to it. */
export const onHandled = Stamp.onHandled;

/** Call as an async function begins, before anything else can make a promise. */
export function ownPromise(): Promise<unknown> | undefined {
  if (context.newestPromise) Stamp.watch(context.newestPromise);
  return context.newestPromise;
}

const interrupted: Context[] = [];
let depth = 0;
let isFollowing = false;
let awaiting: Context;
let awaited: unknown;
let awaitedIsWrapped = false;

/**
 * Call just before `await value`, to have the code after it run in `scope`. The engine makes a
 * promise for the continuation, whose parent is `value` or a promise that it first wraps it in.
 */
export function resumeAwaitIn(scope: Scope, value: unknown): void {
  awaiting = scope;
  awaited = value;
  awaitedIsWrapped = false;
}

function onPromise(promise: Promise<unknown>, parent: Promise<unknown> | undefined): void {
  const isContinuation = awaiting !== undefined && parent !== undefined && parent === awaited;
  const isWrapper = awaiting !== undefined && !isContinuation && !awaitedIsWrapped;
  Stamp.set(promise, isContinuation || isWrapper ? awaiting : context.current);
  context.newestPromise = promise;
  if (isContinuation) awaiting = awaited = undefined;
  if (isWrapper) {
    awaited = promise;
    awaitedIsWrapped = true;
  } else if (parent) {
    // A wrapper's parent is the awaiting function's own promise, which it does not handle.
    Stamp.handled(parent);
  }
}

function enter(resource: object): void {
  interrupted[depth++] = context.current;
  context.current = Stamp.get(resource);
}

function leave(): void {
  if (depth > 0) depth--;
  context.current = interrupted[depth];
  interrupted[depth] = awaiting = awaited = context.newestPromise = undefined;
}

/** Starts carrying the context. This slows every promise, so it waits until it may be needed. */
export function followAsyncWork(): void {
  if (isFollowing) return;
  isFollowing = true;
  const nodeTracksPromises = getOwnPropertySymbols((async () => {})()).length > 0;
  promiseHooks.createHook({
    init: (promise, parent) => guarded(onPromise, promise, parent),
    before: enter,
    after: leave,
  });
  const callbacks = createHook({
    init: (_id, type, _trigger, resource) => {
      if (type !== 'PROMISE') guarded(Stamp.set, resource, context.current);
    },
    before: () => {
      const resource = executionAsyncResource();
      if (!kinds.isPromise(resource)) enter(resource);
    },
    after: () => {
      if (!kinds.isPromise(executionAsyncResource())) leave();
    },
  });
  if (nodeTracksPromises) return void callbacks.enable();
  // Enabling installs Node's own promise hooks anew, and they are what adds the symbols. Unless
  // the program has them already, and needs them, they are kept out.
  const original = promiseHooks.createHook;
  promiseHooks.createHook = () => () => {};
  try {
    callbacks.enable();
  } finally {
    promiseHooks.createHook = original;
  }
}

/** An exception in a hook ends the process, and one can be called with the stack nearly full. */
function guarded<A, B>(hook: (a: A, b: B) => void, a: A, b: B): void {
  try {
    hook(a, b);
  } catch {
    awaiting = awaited = undefined;
  }
}

/** Runs `work` with `scope` as the current one. */
export function runIn<T>(scope: Context, work: () => T): T {
  const outer = context.current;
  context.current = scope;
  try {
    return work();
  } finally {
    context.current = outer;
  }
}
