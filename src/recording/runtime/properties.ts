// Reads the properties of the program's objects without running a getter or a proxy's trap.
import {
  endsWith,
  getOwnPropertyDescriptor,
  getOwnPropertySymbols,
  getPrototypeOf,
  hasOwn,
  sourceTextOf,
  symbolDescriptionOf,
  uncurry,
} from './builtins';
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

/** An own data property. It is `undefined` if `owner` is a proxy, or is no object at all. */
export function ownValue(owner: unknown, key: PropertyKey): unknown {
  if (!isObject(owner) || kinds.isProxy(owner)) return undefined;
  return dataValueOf(getOwnPropertyDescriptor(owner, key));
}

/** Like `ownValue`, for a symbol that another module keeps to itself, such as `Symbol(kState)`. */
export function symbolValue(owner: unknown, description: string): unknown {
  const symbol = ownSymbol(owner, description);
  return symbol && ownValue(owner, symbol);
}

export function hasSymbol(owner: unknown, description: string): boolean {
  return ownSymbol(owner, description) !== undefined;
}

function ownSymbol(owner: unknown, description: string): symbol | undefined {
  if (!isObject(owner) || kinds.isProxy(owner)) return undefined;
  const symbols = getOwnPropertySymbols(owner);
  for (let i = 0; i < symbols.length; i++) {
    if (symbolDescriptionOf(symbols[i]) === description) return symbols[i];
  }
  return undefined;
}

/** Whether a function is the engine's or the platform's, and has no source in JavaScript. */
export function isNativeFunction(value: unknown): boolean {
  if (typeof value !== 'function' || kinds.isProxy(value)) return false;
  const source = sourceTextOf(value);
  // A bound function has no source either, but it also has no name there.
  return endsWith(source, '{ [native code] }') && source !== 'function () { [native code] }';
}
