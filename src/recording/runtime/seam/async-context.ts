import type { Scope } from '../scope';

/**
 * Carries `context.current` into the promises and callbacks that a scope starts. Where a platform
 * cannot know which scope a callback belongs to, it must run the callback with no current scope: an
 * entry at the root is better than an entry under the wrong parent.
 */
export interface AsyncContext {
  /**
   * Starts carrying the scope into async work. That may slow every promise, so the core asks only
   * when it may be needed. The core then asks again each time that a scope opens.
   */
  followAsyncWork(): void;

  /** Called just before `await value`. The code after the `await` must run in `scope`. */
  resumeAwaitIn(scope: Scope, value: unknown): void;

  /**
   * Called as the body of an async function begins, before it can make a promise. Returns the
   * promise that the call will return, if the platform can tell.
   */
  promiseOfCurrentCall(): Promise<unknown> | undefined;

  /**
   * Calls `listener` once the program has awaited `promise` or attached a handler to it. A platform
   * that cannot tell never calls it, and the scope then ends without the promise's outcome.
   */
  onHandled(promise: Promise<unknown>, listener: () => void): void;
}

interface CurrentScope {
  /**
   * The scope that is running. `undefined` stands for the root of the thread's main trace. The core
   * assigns this in every traced call, and the platform assigns it around each callback. A platform
   * that keeps the scope elsewhere, as in an `AsyncLocalStorage`, can redefine it as an accessor.
   */
  current: Scope | undefined;
}

/** It inherits the platform's methods, for the reason given in platform.ts. */
export const context = { current: undefined } as CurrentScope & AsyncContext;

export function setAsyncContext(platformContext: AsyncContext): void {
  Object.setPrototypeOf(context, platformContext);
}
