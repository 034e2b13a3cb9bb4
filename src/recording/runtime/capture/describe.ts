// Names and one-line texts of objects, read from internal slots and data properties only.
import { atob } from 'node:buffer';
import { URL } from 'node:url';
import { dataOf, findProperty, getOwnPropertyDescriptor, getPrototypeOf } from '../builtins';
import { getter, isFinite, isObject, kinds, toText, uncurry } from '../builtins';

const timeOf = uncurry(Date.prototype.getTime);
const isoTextOf = uncurry(Date.prototype.toISOString);
const sourceOf = getter<string>(RegExp.prototype, 'source');
const FLAGS = Object.entries({
  d: 'hasIndices',
  g: 'global',
  i: 'ignoreCase',
  m: 'multiline',
  s: 'dotAll',
  u: 'unicode',
  v: 'unicodeSets',
  y: 'sticky',
}).map(([letter, name]) => ({ letter, isSet: getter<boolean>(RegExp.prototype, name) }));
const bufferSize = getter<number>(ArrayBuffer.prototype, 'byteLength');
const sharedSize = getter<number>(SharedArrayBuffer.prototype, 'byteLength');
const URL_PARTS = ['protocol', 'host', 'pathname', 'search', 'hash'].map((name) =>
  getter<string>(URL.prototype, name),
);
const BOXES = [
  { is: kinds.isNumberObject, unbox: uncurry<never, [], unknown>(Number.prototype.valueOf) },
  { is: kinds.isStringObject, unbox: uncurry<never, [], unknown>(String.prototype.valueOf) },
  { is: kinds.isBooleanObject, unbox: uncurry<never, [], unknown>(Boolean.prototype.valueOf) },
  { is: kinds.isBigIntObject, unbox: uncurry<never, [], unknown>(BigInt.prototype.valueOf) },
  { is: kinds.isSymbolObject, unbox: uncurry<never, [], unknown>(Symbol.prototype.valueOf) },
];
const DOM_EXCEPTION = domExceptionPrototype();
const domName = getter<string>(DOM_EXCEPTION, 'name');
const domMessage = getter<string>(DOM_EXCEPTION, 'message');

/** Node's own. A test environment such as happy-dom may have replaced the global by now. */
function domExceptionPrototype(): object {
  try {
    atob('not base64!');
  } catch (error) {
    return getPrototypeOf(error as object)!;
  }
  return DOMException.prototype;
}

function textProperty(object: object, key: PropertyKey): string | undefined {
  const value = dataOf(findProperty(object, key));
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function classNameOf(object: object): string {
  for (let at = getPrototypeOf(object); at && !kinds.isProxy(at); at = getPrototypeOf(at)) {
    const constructor = dataOf(getOwnPropertyDescriptor(at, 'constructor'));
    const name = isObject(constructor) ? textProperty(constructor, 'name') : undefined;
    if (name) return name;
  }
  return textProperty(object, Symbol.toStringTag) ?? 'Object';
}

export function functionText(fn: object): string {
  const name = textProperty(fn, 'name') ?? '(anonymous)';
  const isClass = getOwnPropertyDescriptor(fn, 'prototype')?.writable === false;
  return `[${isClass ? 'class' : 'Function'} ${name}]`;
}

/** The text of an object that has no parts to list; `undefined` for any other. */
export function atomText(object: object, className: string): string | undefined {
  if (kinds.isDate(object)) return isFinite(timeOf(object)) ? isoTextOf(object) : 'Invalid Date';
  if (kinds.isRegExp(object)) return regExpText(object);
  if (kinds.isPromise(object)) return `[${className}]`;
  if (kinds.isGeneratorObject(object)) return '[Generator]';
  if (kinds.isWeakMap(object) || kinds.isWeakSet(object)) return `[${className}]`;
  if (kinds.isArrayBuffer(object)) return `${className}(${bufferSize(object)})`;
  if (kinds.isSharedArrayBuffer(object)) return `${className}(${sharedSize(object)})`;
  if (kinds.isBoxedPrimitive(object)) return `[${className} ${toText(unbox(object))}]`;
  return getPrototypeOf(object) === URL.prototype ? urlText(object) : undefined;
}

/** The name and the message. Never the stack: reading it runs `Error.prepareStackTrace`. */
export function errorText(object: object, className: string): string | undefined {
  if (getPrototypeOf(object) === DOM_EXCEPTION) return `${domName(object)}: ${domMessage(object)}`;
  if (!kinds.isNativeError(object)) return undefined;
  const given = textProperty(object, 'name');
  const name = given === undefined || given === 'Error' ? className : given;
  const message = textProperty(object, 'message');
  return message ? `${name}: ${message}` : name;
}

function regExpText(pattern: RegExp): string {
  let flags = '';
  for (let i = 0; i < FLAGS.length; i++) if (FLAGS[i]!.isSet(pattern)) flags += FLAGS[i]!.letter;
  return `/${sourceOf(pattern)}/${flags}`;
}

/** Without the user name and the password. */
function urlText(url: object): string {
  let text = `URL ${URL_PARTS[0]!(url)}//`;
  for (let i = 1; i < URL_PARTS.length; i++) text += URL_PARTS[i]!(url);
  return text;
}

function unbox(box: object): unknown {
  for (let i = 0; i < BOXES.length; i++)
    if (BOXES[i]!.is(box)) return BOXES[i]!.unbox(box as never);
  return undefined;
}
