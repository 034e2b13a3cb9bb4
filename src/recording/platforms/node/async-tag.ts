import { ReturnsTarget } from '../../runtime/returns-target';
import type { Scope } from '../../runtime/scope';

/**
 * What we know of a promise or another async resource. It is kept in private fields of the object
 * itself, which the program cannot see: `new AsyncTag(target)` adds those fields to `target`.
 */
export class AsyncTag extends ReturnsTarget {
  #scope: Scope | undefined;
  #onHandled: (() => void) | undefined;
  #isHandled = false;

  /** Sets the scope that the callbacks of `target` run in. */
  static setScope(target: object, scope: Scope | undefined): void {
    if (#scope in target) target.#scope = scope;
    else if (scope) new AsyncTag(target).#scope = scope;
  }

  static scopeOf(target: object): Scope | undefined {
    return #scope in target ? target.#scope : undefined;
  }

  /** Tags `promise` if it has no tag, so that `markHandled` has an effect on it. */
  static watch(promise: object): void {
    if (!(#isHandled in promise)) new AsyncTag(promise);
  }

  /** Calls `listener` once `promise` is marked as handled, which it may be already. */
  static onHandled(promise: object, listener: () => void): void {
    const tagged = #onHandled in promise ? promise : new AsyncTag(promise);
    if (tagged.#isHandled) listener();
    else tagged.#onHandled = listener;
  }

  /** Notes that the program has awaited `promise` or attached a handler to it. */
  static markHandled(promise: object): void {
    if (!(#isHandled in promise) || promise.#isHandled) return;
    const listener = promise.#onHandled;
    promise.#isHandled = true;
    promise.#onHandled = undefined;
    listener?.();
  }
}
