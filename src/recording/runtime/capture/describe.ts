// The names and one-line texts of objects. They are read only from internal slots and data
// properties, so none of the program's code runs.
import {
  getOwnPropertyDescriptor,
  getPrototypeOf,
  isFinite,
  toText,
  uncurry,
  uncurryGetter,
} from '../builtins';
import { dataValueOf, findProperty, isObject } from '../properties';
import { kinds } from '../seam/object-kinds';

const timeOf = uncurry(Date.prototype.getTime);
const isoTextOf = uncurry(Date.prototype.toISOString);

const sourceOf = uncurryGetter<string>(RegExp.prototype, 'source');
/** The getter `flags` would read these as properties, which a subclass can override. */
const REGEXP_FLAGS = Object.entries({
  d: 'hasIndices',
  g: 'global',
  i: 'ignoreCase',
  m: 'multiline',
  s: 'dotAll',
  u: 'unicode',
  v: 'unicodeSets',
  y: 'sticky',
}).map(([letter, name]) => ({ letter, isSet: uncurryGetter<boolean>(RegExp.prototype, name) }));

const bufferSize = uncurryGetter<number>(ArrayBuffer.prototype, 'byteLength');
/** Most web pages have no `SharedArrayBuffer`. */
const sharedBufferSize =
  typeof SharedArrayBuffer === 'undefined'
    ? undefined
    : uncurryGetter<number>(SharedArrayBuffer.prototype, 'byteLength');

const unboxNumber = uncurry<object, [], unknown>(Number.prototype.valueOf);
const unboxString = uncurry<object, [], unknown>(String.prototype.valueOf);
const unboxBoolean = uncurry<object, [], unknown>(Boolean.prototype.valueOf);
const unboxBigInt = uncurry<object, [], unknown>(BigInt.prototype.valueOf);
const unboxSymbol = uncurry<object, [], unknown>(Symbol.prototype.valueOf);

export function classNameOf(object: object): string {
  let prototype = getPrototypeOf(object);
  while (prototype && !kinds.isProxy(prototype)) {
    const constructor = dataValueOf(getOwnPropertyDescriptor(prototype, 'constructor'));
    const name = isObject(constructor) ? textProperty(constructor, 'name') : undefined;
    if (name) return name;
    prototype = getPrototypeOf(prototype);
  }
  return textProperty(object, Symbol.toStringTag) ?? 'Object';
}

export function functionText(fn: object): string {
  const name = textProperty(fn, 'name') ?? '(anonymous)';
  const isClass = getOwnPropertyDescriptor(fn, 'prototype')?.writable === false;
  return `[${isClass ? 'class' : 'Function'} ${name}]`;
}

/** The text of an object that has no parts to list, such as a date. `undefined` for any other. */
export function atomText(object: object, className: string): string | undefined {
  if (kinds.isDate(object)) return isFinite(timeOf(object)) ? isoTextOf(object) : 'Invalid Date';
  if (kinds.isRegExp(object)) return regExpText(object);
  if (kinds.isPromise(object)) return `[${className}]`;
  if (kinds.isGeneratorObject(object)) return '[Generator]';
  if (kinds.isWeakMap(object) || kinds.isWeakSet(object)) return `[${className}]`;
  if (kinds.isArrayBuffer(object)) return `${className}(${bufferSize(object)})`;
  if (sharedBufferSize && kinds.isSharedArrayBuffer(object)) {
    return `${className}(${sharedBufferSize(object)})`;
  }
  if (kinds.isBoxedPrimitive(object)) return `[${className} ${toText(unbox(object))}]`;
  return kinds.hostObjectText(object);
}

/**
 * The name and the message of an error, or `undefined` for any other object. The stack is left out,
 * because reading it runs the program's `Error.prepareStackTrace`.
 */
export function errorText(object: object, className: string): string | undefined {
  const hostText = kinds.hostErrorText(object);
  if (hostText !== undefined) return hostText;
  if (!kinds.isNativeError(object)) return undefined;
  const statedName = textProperty(object, 'name');
  const name = statedName === undefined || statedName === 'Error' ? className : statedName;
  const message = textProperty(object, 'message');
  return message ? `${name}: ${message}` : name;
}

/** An own or inherited data property, if it is a string that is not empty. */
function textProperty(object: object, key: PropertyKey): string | undefined {
  const value = dataValueOf(findProperty(object, key));
  return typeof value === 'string' && value !== '' ? value : undefined;
}

function regExpText(pattern: RegExp): string {
  let flags = '';
  for (let i = 0; i < REGEXP_FLAGS.length; i++) {
    const { letter, isSet } = REGEXP_FLAGS[i]!;
    if (isSet(pattern)) flags += letter;
  }
  return `/${sourceOf(pattern)}/${flags}`;
}

function unbox(box: object): unknown {
  if (kinds.isNumberObject(box)) return unboxNumber(box);
  if (kinds.isStringObject(box)) return unboxString(box);
  if (kinds.isBooleanObject(box)) return unboxBoolean(box);
  if (kinds.isBigIntObject(box)) return unboxBigInt(box);
  return kinds.isSymbolObject(box) ? unboxSymbol(box) : undefined;
}
