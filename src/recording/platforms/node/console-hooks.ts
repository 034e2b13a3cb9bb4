// Tells the core what a console prints. We hook two levels of it: the public methods, for their
// names and arguments, and the inner method that they all pass their finished text to.
//
// A hook is a proxy whose `apply` trap is a getter. Where nothing would be recorded, the getter
// gives no trap, and the engine calls the original with no frame of ours on the stack.
import {
  apply,
  getOwnPropertyDescriptor,
  getOwnPropertySymbols,
  getPrototypeOf,
  indexOf,
  SafeWeakMap,
  sourceTextOf,
  symbolDescriptionOf,
} from '../../runtime/builtins';
import {
  enterCall,
  leaveCall,
  recordPrinted,
  scopeForOutput,
  startCall,
  unlink,
} from '../../runtime/output/console-calls';
import { PRINTING_METHODS, type PrintingMethod } from '../../runtime/output/own-sites';
import type { ConsoleCall } from '../../runtime/output/printed-text';
import { dataValueOf, findProperty, ownValue } from '../../runtime/properties';
import { nodeObjectKinds } from './object-kinds';

type Method = (...args: unknown[]) => unknown;
type Trap = (original: Method, self: unknown, args: unknown[]) => unknown;

const { defineProperty, set } = Reflect;
const MainError = Error;
const SafeProxy = Proxy;
const BOUND_SOURCE = sourceTextOf(function () {}.bind(null));

const seenConsoles = new SafeWeakMap<object, true>();
/** The hooks that wait for a trace that records the console. It is missing once there is one. */
let waitingHooks: (() => void)[] | undefined = [];
/** A `console.trace` that has started, and has yet to pass its text to `console.error`. */
let startedTrace: ConsoleCall | undefined;
/** How many traps of public methods are on the stack. */
let runningTraps = 0;

/** Until this is called, every console stays untouched. */
export function enableConsoleHooks(): void {
  const hooks = waitingHooks ?? [];
  waitingHooks = undefined;
  for (let i = 0; i < hooks.length; i++) hooks[i]!();
}

/** For an instance of Node's `Console`: the global one, or one that a test runner has made. */
export function watchConsole(console: unknown): void {
  if (typeof console !== 'object' || console === null) return;
  whenEnabled(console, () => {
    const writerKey = writerKeyOf(console);
    if (!writerKey) return;
    hookWriter(console, writerKey, (stream) =>
      typeof stream === 'symbol' && symbolDescriptionOf(stream) === 'kUseStderr' ? 'error' : 'log',
    );
    // Any other function is the program's, such as a mock, and must keep its identity.
    hookMethods(console, (method) => sourceTextOf(method) === BOUND_SOURCE);
  });
}

/**
 * For a subclass of `Console` that formats by itself. Each method named in `writers` is called with
 * the kind of line and its text.
 */
export function watchConsoleClass(prototype: object, writers: string[]): void {
  whenEnabled(prototype, () => {
    for (const key of writers) hookWriter(prototype, key, () => 'log');
    hookMethods(prototype, () => true);
  });
}

function whenEnabled(owner: object, hook: () => void): void {
  if (seenConsoles.has(owner)) return;
  seenConsoles.set(owner, true);
  if (waitingHooks) waitingHooks[waitingHooks.length] = hook;
  else hook();
}

/** Node keeps the symbol to itself. The global console has the method, and others inherit it. */
function writerKeyOf(console: object): symbol | undefined {
  let owner: object | null = console;
  for (; owner && !nodeObjectKinds.isProxy(owner); owner = getPrototypeOf(owner)) {
    const symbols = getOwnPropertySymbols(owner);
    for (let i = 0; i < symbols.length; i++) {
      if (symbolDescriptionOf(symbols[i]) === 'kWriteToConsole') return symbols[i];
    }
  }
  return undefined;
}

function hookWriter(
  owner: object,
  key: PropertyKey,
  likelyMethod: (firstArgument: unknown) => PrintingMethod,
): void {
  const trap: Trap = (original, self, args) => {
    try {
      if (typeof args[1] === 'string') recordPrinted(args[1], likelyMethod(args[0]));
    } catch {
      // The stack is full. The line must still be printed, if there is room for that.
    }
    // Vitest prints the stack of a line. Our frames must not push any of the program's off its end.
    const limit = ownValue(MainError, 'stackTraceLimit');
    if (typeof limit !== 'number' || limit <= 0) return apply(original, self, args);
    set(MainError, 'stackTraceLimit', limit + runningTraps + 1);
    try {
      return apply(original, self, args);
    } finally {
      set(MainError, 'stackTraceLimit', limit);
    }
  };
  hook(owner, key, () => trap);
}

function hookMethods(owner: object, mayHook: (method: Method) => boolean): void {
  for (let i = 0; i < PRINTING_METHODS.length; i++) {
    const name = PRINTING_METHODS[i]!;
    const method = methodOf(owner, name);
    if (!method || !mayHook(method)) continue;
    const trap: Trap = (original, self, args) => {
      const outer = enterCall(traceThatPrints(name, args) ?? startCall(name, args));
      runningTraps++;
      try {
        return apply(original, self, args);
      } finally {
        runningTraps--;
        leaveCall(outer);
      }
    };
    hook(owner, name, name === 'trace' ? noteTrace : () => trap);
  }
}

/** `console.trace` prints the stack, where a trap would show. So it never gets one. */
function noteTrace(): undefined {
  startedTrace = startCall('trace', undefined);
}

function traceThatPrints(name: PrintingMethod, args: unknown[]): ConsoleCall | undefined {
  if (name !== 'error') return undefined;
  const trace = startedTrace;
  startedTrace = undefined;
  return typeof args[0] === 'string' && indexOf(args[0], 'Trace') === 0 ? trace : undefined;
}

/** `trapNow` is asked at the start of each call that could be recorded. */
function hook(owner: object, key: PropertyKey, trapNow: () => Trap | undefined): void {
  const original = methodOf(owner, key);
  if (!original) return;
  const handler = {
    __proto__: null,
    get apply() {
      if (scopeForOutput()) return trapNow();
      // A traced `toString` of an argument may yet print, and its line is not this call's.
      return unlink(undefined);
    },
  };
  const value = new SafeProxy(original, handler);
  const attributes = getOwnPropertyDescriptor(owner, key) ?? { writable: true, configurable: true };
  defineProperty(owner, key, { __proto__: null, ...attributes, value } as PropertyDescriptor);
}

function methodOf(owner: object, key: PropertyKey): Method | undefined {
  const value = dataValueOf(findProperty(owner, key));
  return typeof value === 'function' ? (value as Method) : undefined;
}
