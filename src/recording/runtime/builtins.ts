// Taken before the program runs, so that what it patches or fakes later is never called by us.
import { Buffer } from 'node:buffer';
import { performance } from 'node:perf_hooks';
import { types } from 'node:util';

export const { apply, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
export const { getOwnPropertySymbols, hasOwn, is, keys } = Object;
export const { isArray } = Array;
export const { stringify, parse } = JSON;
export const { min, max, ceil } = Math;
export const { isFinite } = Number;
export const { load, store, add, notify, wait } = Atomics;
export const kinds = { ...types };
export const toText = String;
export const toNumber = Number;

/** Turns a method into a function that takes its receiver first. */
export function uncurry<This, Args extends unknown[], Result>(
  method: (this: This, ...args: Args) => Result,
): (self: This, ...args: Args) => Result {
  return Function.prototype.call.bind(method) as (self: This, ...args: Args) => Result;
}

export function getter<Result>(prototype: object, key: PropertyKey): (self: unknown) => Result {
  return uncurry(getOwnPropertyDescriptor(prototype, key)!.get as () => Result);
}

export const some: <T>(list: T[], test: (item: T) => unknown) => boolean = uncurry(
  Array.prototype.some,
);
export const map = uncurry(Array.prototype.map) as <T, U>(list: T[], to: (item: T) => U) => U[];
export const slice = uncurry(String.prototype.slice);
export const charCodeAt = uncurry(String.prototype.charCodeAt);
export const copyInto = uncurry(Uint16Array.prototype.set);
export const codePointAt = uncurry(String.prototype.codePointAt);
export const execute = uncurry(RegExp.prototype.exec);
export const then = uncurry(Promise.prototype.then);
export const PROMISE_PROTOTYPE = Promise.prototype;
export const writeText = uncurry(
  (Buffer.prototype as Buffer).write as (text: string, at: number, encoding: 'utf16le') => number,
);

/** Milliseconds since `performance.timeOrigin`. */
export const nowMs = performance.now.bind(performance);

function withOwnMethods<Class extends { prototype: object }>(base: object, derived: Class): Class {
  return (
    Object.defineProperties(derived.prototype, Object.getOwnPropertyDescriptors(base)),
    derived
  );
}

export const SafeMap = withOwnMethods(Map.prototype, class extends Map {}) as MapConstructor;
export const SafeWeakMap = withOwnMethods(
  WeakMap.prototype,
  class extends WeakMap {},
) as WeakMapConstructor;

export function isObject(value: unknown): value is object {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}

/** A property found along the prototype chain, without running a getter or a proxy's trap. */
export function findProperty(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  for (let at: object | null = object; at && !kinds.isProxy(at); at = getPrototypeOf(at)) {
    const property = getOwnPropertyDescriptor(at, key);
    if (property) return property;
  }
  return undefined;
}

/** A getter's descriptor has no `value` of its own, and must not inherit one. `in` is the faster. */
export function isData(property: PropertyDescriptor): boolean {
  return !('get' in property) || hasOwn(property, 'value');
}

export function dataOf(property: PropertyDescriptor | undefined): unknown {
  return property && isData(property) ? property.value : undefined;
}

const lookupGetter = uncurry(
  (Object.prototype as { __lookupGetter__: (key: number) => unknown }).__lookupGetter__,
);

/** `undefined` for a hole or an accessor too. Three times as fast as by its descriptor. */
export function plainElement(array: object, index: number): unknown {
  const isPlain = hasOwn(array, index) && lookupGetter(array, index) === undefined;
  return isPlain ? (array as unknown[])[index] : undefined;
}
