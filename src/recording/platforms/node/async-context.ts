// Carries the current scope across promises, with V8's promise hooks, and across callbacks, with an
// async hook. `AsyncLocalStorage` would do both, but it puts symbols on the program's promises,
// which `console.log` then prints.
import { createHook, executionAsyncResource, type AsyncHook } from 'node:async_hooks';
import { promiseHooks } from 'node:v8';
import { getOwnPropertySymbols } from '../../runtime/builtins';
import type { Scope } from '../../runtime/scope';
import { context, type AsyncContext } from '../../runtime/seam/async-context';
import { AsyncTag } from './async-tag';
import { nodeObjectKinds } from './object-kinds';

export const nodeAsyncContext: AsyncContext = {
  followAsyncWork,
  resumeAwaitIn,
  promiseOfCurrentCall,
  onHandled: AsyncTag.onHandled,
};

let hasHooks = false;

/** As the body of an async function begins, this is the function's own promise. */
let newestPromise: Promise<unknown> | undefined;

/** For each callback that is running, the scope that was current before it. */
const interruptedScopes: (Scope | undefined)[] = [];
let callbackDepth = 0;

// For `await value`, the engine makes a promise for the continuation, whose parent is `value`. If
// `value` is not a native promise, the engine first makes a promise to wrap it, and that is the
// parent. These three describe the `await` whose promises are about to be made.
let awaitingScope: Scope | undefined;
let awaitedValue: unknown;
let isAwaitedValueWrapped = false;

function resumeAwaitIn(scope: Scope, value: unknown): void {
  awaitingScope = scope;
  awaitedValue = value;
  isAwaitedValueWrapped = false;
}

function promiseOfCurrentCall(): Promise<unknown> | undefined {
  if (newestPromise) AsyncTag.watch(newestPromise);
  return newestPromise;
}

function followAsyncWork(): void {
  if (hasHooks) return;
  hasHooks = true;
  installHooks();
}

function onNewPromise(promise: Promise<unknown>, parent: Promise<unknown> | undefined): void {
  const isAwaiting = awaitingScope !== undefined;
  const isContinuation = isAwaiting && parent !== undefined && parent === awaitedValue;
  const isWrapper = isAwaiting && !isContinuation && !isAwaitedValueWrapped;
  const scope = isContinuation || isWrapper ? awaitingScope : context.current;
  AsyncTag.setScope(promise, scope);
  newestPromise = promise;
  if (isContinuation) {
    awaitingScope = undefined;
    awaitedValue = undefined;
  }
  if (isWrapper) {
    // A wrapper's parent is the awaiting function's own promise, which the wrapper does not handle.
    awaitedValue = promise;
    isAwaitedValueWrapped = true;
  } else if (parent) {
    AsyncTag.markHandled(parent);
  }
}

function beforeCallback(resource: object): void {
  interruptedScopes[callbackDepth++] = context.current;
  context.current = AsyncTag.scopeOf(resource);
}

function afterCallback(): void {
  // The hooks may have been installed in the middle of this callback.
  if (callbackDepth > 0) callbackDepth--;
  context.current = interruptedScopes[callbackDepth];
  interruptedScopes[callbackDepth] = undefined;
  awaitingScope = undefined;
  awaitedValue = undefined;
  newestPromise = undefined;
}

/**
 * An exception in a hook would end the process, and a hook can be called with the stack nearly
 * full.
 */
function callGuarded<A, B>(hook: (a: A, b: B) => void, a: A, b: B): void {
  try {
    hook(a, b);
  } catch {
    awaitingScope = undefined;
    awaitedValue = undefined;
  }
}

function installHooks(): void {
  const samplePromise = (async () => {})();
  const nodeTracksPromises = getOwnPropertySymbols(samplePromise).length > 0;
  promiseHooks.createHook({
    init: (promise, parent) => callGuarded(onNewPromise, promise, parent),
    before: beforeCallback,
    after: afterCallback,
  });
  // This hook leaves promises to the one above.
  const callbackHook = createHook({
    init: (_id, type, _triggerId, resource) => {
      if (type !== 'PROMISE') callGuarded(AsyncTag.setScope, resource, context.current);
    },
    before: () => {
      const resource = executionAsyncResource();
      if (!nodeObjectKinds.isPromise(resource)) beforeCallback(resource);
    },
    after: () => {
      if (!nodeObjectKinds.isPromise(executionAsyncResource())) afterCallback();
    },
  });
  // If Node tracks promises already, the program has asked for that and needs it.
  if (nodeTracksPromises) callbackHook.enable();
  else enableWithoutTrackingPromises(callbackHook);
}

/**
 * Enabling an async hook makes Node install promise hooks of its own, and those add the symbols.
 */
function enableWithoutTrackingPromises(hook: AsyncHook): void {
  const original = promiseHooks.createHook;
  promiseHooks.createHook = () => () => {};
  try {
    hook.enable();
  } finally {
    promiseHooks.createHook = original;
  }
}
