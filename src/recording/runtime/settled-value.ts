// Learns how a returned promise settles, without calling a `then` of the program's, delaying one
// of its microtasks, or marking as handled a rejection that it did not handle.
import { Ending } from '../../common/format/entry-block';
import { findProperty, getPrototypeOf, hasOwn, isObject, kinds } from './builtins';
import { PROMISE_PROTOTYPE, SafeWeakMap, then } from './builtins';
import { onHandled } from '../platforms/node/async-context';
import type { Scope } from './scope';
import type { Site } from './traced-file';

const promisePrototypes = new SafeWeakMap<object, true>().set(PROMISE_PROTOTYPE, true);

/** Jest runs each test file in a realm with built-ins of its own. `promise` is one of its promises. */
export function addRealm(promise: object): void {
  promisePrototypes.set(getPrototypeOf(promise)!, true);
}

/**
 * Ends the scope of an async function that has returned `value`. `site` is for its result, and
 * `own` is the function's promise, if that is known.
 */
export function endAsyncCall(
  scope: Scope,
  site: Site | undefined,
  value: unknown,
  own: unknown,
): void {
  // The function's own promise is about to handle this one, so our handler hides nothing.
  if (isPlainPromise(value)) return endWhenSettled(scope, site, value);
  const isDeferred = own !== undefined && mayBeThenable(value);
  if (site && !isDeferred) scope.result(site, value);
  scope.end(Ending.Returned);
  if (isDeferred) endAgainIfHandled(scope, site, own);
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
    promisePrototypes.has(getPrototypeOf(value)!) &&
    !hasOwn(value, 'constructor') &&
    !hasOwn(value, 'then')
  );
}

function mayBeThenable(value: unknown): boolean {
  return isObject(value) && (kinds.isProxy(value) || findProperty(value, 'then') !== undefined);
}
