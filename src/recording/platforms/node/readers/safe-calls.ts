// Says whether Node's own code can be called without running any of the program's.
//
// Node loads classes such as `Headers` only when the program first names them. Doing that for it
// would slow its start and change the global object. So their methods cannot be taken before the
// program runs, and are checked when they are needed instead.
import { URL } from 'node:url';
import {
  apply,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  indexOf,
  sourceTextOf,
} from '../../../runtime/builtins';
import {
  dataValueOf,
  findProperty,
  isDataProperty,
  isNativeFunction,
} from '../../../runtime/properties';
import { kinds } from '../../../runtime/seam/object-kinds';
import { untraced } from '../../../runtime/untraced';

const { hasInstance, iterator, toStringTag } = Symbol;
const ErrorClass = Error;

export type Member = (self: object, ...args: unknown[]) => unknown;

/**
 * The getter or the method `prototype[key]`, if its source has `signature` in it. A spy or a
 * wrapper that has taken its place has another source.
 */
export function ownMember(
  prototype: object,
  key: PropertyKey,
  signature: string,
): Member | undefined {
  const member = functionAt(prototype, key);
  if (typeof member !== 'function' || kinds.isProxy(member)) return undefined;
  if (indexOf(sourceTextOf(member), signature) < 0) return undefined;
  // The package `undici` has the same code as Node, and may be instrumented.
  return (self, ...args) => untraced((): unknown => apply(member, self, args));
}

export function functionAt(owner: object, key: PropertyKey): unknown {
  const property = getOwnPropertyDescriptor(owner, key);
  return property && (isDataProperty(property) ? property.value : property.get);
}

/** Whether `instanceof`, and reading the object's tag and its classes' names, all run no code. */
export function canBeClassified(object: object): boolean {
  for (let level: object | null = object; level; level = getPrototypeOf(level)) {
    if (kinds.isProxy(level) || isAccessor(getOwnPropertyDescriptor(level, toStringTag))) {
      return false;
    }
    const constructor = dataValueOf(getOwnPropertyDescriptor(level, 'constructor'));
    if (typeof constructor === 'function' && !isPlainClass(constructor)) return false;
  }
  return !hasOwn(ErrorClass, hasInstance);
}

const ORDINARY_HAS_INSTANCE: unknown = Function.prototype[Symbol.hasInstance];

function isPlainClass(type: object): boolean {
  const test = dataValueOf(findProperty(type, hasInstance));
  // Another realm has a `Function.prototype` of its own.
  const isTestPlain = test === ORDINARY_HAS_INSTANCE || isNativeFunction(test);
  return isTestPlain && !isAccessor(findProperty(type, 'name'));
}

function isAccessor(property: PropertyDescriptor | undefined): boolean {
  return property !== undefined && !isDataProperty(property);
}

/** The built-ins that the getters and iterators of `fetch`'s classes call. */
const FETCH_BUILT_INS = (
  [
    [Array.prototype, [iterator, 'push', 'sort']],
    [getPrototypeOf([].values()), ['next']],
    [Map.prototype, [iterator, 'size', 'values']],
    [getPrototypeOf(getPrototypeOf([].values())!), [iterator]],
    [getPrototypeOf(new Map().entries()), ['next']],
    [String.prototype, ['substring', 'endsWith', 'slice']],
    [Function.prototype, ['call']],
    [URL.prototype, ['href', 'hash']],
  ] as [object, PropertyKey[]][]
).flatMap(([owner, keys]) => keys.map((key) => ({ owner, key, original: functionAt(owner, key) })));

/** Unlike the rest of Node, the code behind `fetch` calls built-ins that the program can patch. */
export function areFetchBuiltInsIntact(): boolean {
  for (let i = 0; i < FETCH_BUILT_INS.length; i++) {
    const { owner, key, original } = FETCH_BUILT_INS[i]!;
    if (functionAt(owner, key) !== original) return false;
  }
  return true;
}
