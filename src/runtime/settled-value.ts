// Learns how a returned promise settles, without calling a `then` of the program's, delaying one
// of its microtasks, or marking as handled a rejection that it did not handle.
import { promiseHooks } from 'node:v8';
import { Ending } from '../format/entry-block';
import { findProperty, getPrototypeOf, hasOwn, isObject, kinds } from './builtins';
import { PROMISE_PROTOTYPE, then } from './builtins';
import { onHandled } from './context';
import type { Scope } from './scope';
import type { Site } from './traced-file';

/** Ends the scope of an async function that has returned `value`. `site` is for its result. */
export function endAsyncCall(scope: Scope, site: Site | undefined, value: unknown): void {
  // The function's own promise is about to handle this one, so our handler hides nothing.
  if (isPlainPromise(value)) return endWhenSettled(scope, site, value);
  if (mayBeThenable(value)) {
    // The next promise to be resolved is the function's own.
    const stop = promiseHooks.onSettled((own) => {
      stop();
      endAgainIfHandled(scope, site, own);
    });
  } else if (site) scope.result(site, value);
  scope.end(Ending.Returned);
}

/** For a scope that has ended: if the program handles `value`, the scope lasts until it settles. */
export function endAgainIfHandled(scope: Scope, site: Site | undefined, value: unknown): void {
  if (isPlainPromise(value)) onHandled(value, () => endWhenSettled(scope, site, value));
}

function endWhenSettled(scope: Scope, site: Site | undefined, promise: Promise<unknown>): void {
  const fulfilled = (value: unknown): void => {
    if (site) scope.result(site, value);
    scope.end(Ending.Returned);
  };
  void then(promise, fulfilled, (error: unknown) => scope.endByThrowing(error));
}

/** `then` on any other promise would run its class's constructor. */
function isPlainPromise(value: unknown): value is Promise<unknown> {
  return (
    kinds.isPromise(value) &&
    getPrototypeOf(value) === PROMISE_PROTOTYPE &&
    !hasOwn(value, 'constructor') &&
    !hasOwn(value, 'then')
  );
}

function mayBeThenable(value: unknown): boolean {
  return isObject(value) && (kinds.isProxy(value) || findProperty(value, 'then') !== undefined);
}
