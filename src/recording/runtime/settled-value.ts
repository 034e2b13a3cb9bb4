// Records how a returned promise settles. Doing so must not call a `then` of the program's, delay
// one of its microtasks, or mark as handled a rejection that the program did not handle.
import { Ending } from '../../common/format/codes';
import { getPrototypeOf, hasOwn, PROMISE_PROTOTYPE, SafeWeakMap, then } from './builtins';
import { findProperty, isObject } from './properties';
import type { Scope } from './scope';
import { context } from './seam/async-context';
import { kinds } from './seam/object-kinds';
import type { Site } from './site';
import type { WatchedValue } from './watched-value';

/** The `Promise.prototype` of each known realm. */
const promisePrototypes = new SafeWeakMap<object, true>().set(PROMISE_PROTOTYPE, true);

/** Makes a realm known by one of its promises. Jest runs each test file in a realm of its own. */
export function addRealm(promise: object): void {
  promisePrototypes.set(getPrototypeOf(promise)!, true);
}

/**
 * Ends the scope of an async function that has returned `value`. `resultSite` is missing if the
 * result is not recorded. `ownPromise` is the promise that the call returned, if that is known.
 * `watched` is compared last of all, since the work behind a returned promise may change it.
 */
export function endAsyncCall(
  scope: Scope,
  resultSite: Site | undefined,
  value: unknown,
  ownPromise: unknown,
  watched: WatchedValue | undefined,
): void {
  // The function's own promise is about to handle this one, so our handler hides no rejection.
  if (isPlainPromise(value)) return endWhenSettled(scope, resultSite, value, watched);
  watched?.recordMutations();
  // We may not call a thenable's `then`, but the function's own promise will have its outcome.
  const isResultDeferred = ownPromise !== undefined && mayBeThenable(value);
  if (resultSite && !isResultDeferred) scope.recordResult(resultSite, value);
  scope.end(Ending.Returned);
  if (isResultDeferred) endAgainIfHandled(scope, resultSite, ownPromise, watched);
}

/**
 * Extends a scope that has ended until `value` settles, if that is a promise the program handles.
 */
export function endAgainIfHandled(
  scope: Scope,
  resultSite: Site | undefined,
  value: unknown,
  watched?: WatchedValue,
): void {
  if (!isPlainPromise(value)) return;
  context.onHandled(value, () => endWhenSettled(scope, resultSite, value, watched));
}

function endWhenSettled(
  scope: Scope,
  resultSite: Site | undefined,
  promise: Promise<unknown>,
  watched: WatchedValue | undefined,
): void {
  const onFulfilled = (value: unknown): void => {
    watched?.recordMutations();
    if (resultSite) scope.recordResult(resultSite, value);
    scope.end(Ending.Returned);
  };
  const onRejected = (error: unknown): void => {
    watched?.recordMutations();
    scope.endByThrowing(error);
  };
  void then(promise, onFulfilled, onRejected);
}

/** Calling `then` on any other promise could run the program's code: a subclass's constructor. */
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
