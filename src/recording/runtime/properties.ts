// Reads the properties of the program's objects without running a getter or a proxy's trap.
import { getOwnPropertyDescriptor, getPrototypeOf, hasOwn, uncurry } from './builtins';
import { kinds } from './seam/object-kinds';

const lookupGetter = uncurry(
  (Object.prototype as { __lookupGetter__: (key: number) => unknown }).__lookupGetter__,
);

/** True for functions too. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}

/** Looks for a property along the prototype chain, and gives up at a proxy. */
export function findProperty(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  let owner: object | null = object;
  while (owner && !kinds.isProxy(owner)) {
    const property = getOwnPropertyDescriptor(owner, key);
    if (property) return property;
    owner = getPrototypeOf(owner);
  }
  return undefined;
}

/**
 * A descriptor inherits from `Object.prototype`, where the program may have put a `get` or a
 * `value`. So only `hasOwn` is sure, but the test with `in` is faster and usually settles it.
 */
export function isDataProperty(property: PropertyDescriptor): boolean {
  return !('get' in property) || hasOwn(property, 'value');
}

/** `undefined` for a property that is missing or is an accessor. */
export function dataValueOf(property: PropertyDescriptor | undefined): unknown {
  return property && isDataProperty(property) ? property.value : undefined;
}

/** `undefined` for a hole or an accessor. This is three times as fast as reading the descriptor. */
export function dataElementAt(array: object, index: number): unknown {
  const isData = hasOwn(array, index) && lookupGetter(array, index) === undefined;
  return isData ? (array as unknown[])[index] : undefined;
}
