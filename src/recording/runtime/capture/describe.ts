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

const RANGE_ERROR_PROTOTYPE = RangeError.prototype;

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

const unboxNumber = uncurry<object, [], unknown>(Number.prototype.valueOf);
const unboxString = uncurry<object, [], unknown>(String.prototype.valueOf);
const unboxBoolean = uncurry<object, [], unknown>(Boolean.prototype.valueOf);
const unboxBigInt = uncurry<object, [], unknown>(BigInt.prototype.valueOf);
const unboxSymbol = uncurry<object, [], unknown>(Symbol.prototype.valueOf);

/** The name of the class whose prototype this is, if the prototype itself says. */
export function ownClassName(prototype: object): string | undefined {
  const constructor = dataValueOf(getOwnPropertyDescriptor(prototype, 'constructor'));
  return isObject(constructor) ? textProperty(constructor, 'name') : undefined;
}

export function functionText(fn: object): string {
  const name = textProperty(fn, 'name') ?? '(anonymous)';
  const isClass = getOwnPropertyDescriptor(fn, 'prototype')?.writable === false;
  return `[${isClass ? 'class' : 'Function'} ${name}]`;
}

export function dateText(date: Date): string {
  return isFinite(timeOf(date)) ? isoTextOf(date) : 'Invalid Date';
}

export function boxText(box: object, className: string): string {
  return `[${className} ${toText(unbox(box))}]`;
}

/** The name and the message of an error, or `undefined` for any other object. */
export function errorText(object: object, className: string): string | undefined {
  const hostText = kinds.hostErrorText(object);
  if (hostText !== undefined) return hostText;
  if (!kinds.isNativeError(object)) return undefined;
  const statedName = textProperty(object, 'name');
  const name = statedName === undefined || statedName === 'Error' ? className : statedName;
  const message = textProperty(object, 'message');
  return message ? `${name}: ${message}` : name;
}

/** A stack overflow is one. */
export function isRangeError(error: unknown): boolean {
  return kinds.isNativeError(error) && getPrototypeOf(error as object) === RANGE_ERROR_PROTOTYPE;
}

/** An own or inherited data property, if it is a string that is not empty. */
export function textProperty(object: object, key: PropertyKey): string | undefined {
  const value = dataValueOf(findProperty(object, key));
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function regExpText(pattern: RegExp): string {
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
