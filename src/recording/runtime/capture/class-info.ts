// What an object's prototype says of it. That is worked out once for each prototype, because asking
// the platform for an object's kind takes a dozen calls.
import {
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  isView,
  ownKeys,
  SafeWeakMap,
  slice,
  typedArrayName,
} from '../builtins';
import { isDataProperty, isNativeFunction, ownValue } from '../properties';
import { kinds } from '../seam/object-kinds';
import type { Reader } from '../seam/summary';
import { ownClassName, textProperty } from './describe';
import { libraryReaderFor } from './libraries/library-readers';

/** The kinds of object that the language keeps internal slots for. Arrays are told apart before. */
export enum Kind {
  Map,
  Set,
  Error,
  TypedArray,
  Date,
  RegExp,
  Promise,
  /** An `ArrayBuffer`, a `SharedArrayBuffer` or a `DataView`. */
  Bytes,
  Boxed,
  /** A weak collection or a generator, whose contents the language never gives away. */
  Opaque,
  Ordinary,
}

export interface ClassInfo {
  readonly name: string;
  /** No instance needs to be asked for its kind. */
  readonly isOrdinary: boolean;
  /** The kind of the last instance, which the next is likely to share. */
  likelyKind: Kind;
  /** The nearest class's come first. Each may decline an instance, and leave it to the next. */
  readonly readers: readonly Reader[];
  /** Whether instances may have contents that are not properties. It is found when first needed. */
  mayHideContents: boolean | undefined;
}

const MAX_NAME_LENGTH = 200;
const OBJECT_PROTOTYPE = Object.prototype;
const { toStringTag } = Symbol;
/** Most web pages have no `SharedArrayBuffer`. */
const hasSharedBuffers = typeof SharedArrayBuffer !== 'undefined';

export const PLAIN_CLASS: ClassInfo = {
  name: 'Object',
  isOrdinary: true,
  likelyKind: Kind.Ordinary,
  readers: [],
  mayHideContents: false,
};

const infosByPrototype = new SafeWeakMap<object, ClassInfo>();

/** `object` must not be a proxy. */
export function classOf(object: object): ClassInfo {
  const prototype = getPrototypeOf(object);
  if (prototype === OBJECT_PROTOTYPE) return PLAIN_CLASS;
  if (prototype === null) {
    // A module's namespace has no prototype, and is named by its tag.
    const tag = hasOwn(object, toStringTag) && textProperty(object, toStringTag);
    return tag ? { ...PLAIN_CLASS, name: slice(tag, 0, MAX_NAME_LENGTH) } : PLAIN_CLASS;
  }
  let info = infosByPrototype.get(prototype);
  if (!info) infosByPrototype.set(prototype, (info = examineClass(object)));
  return info;
}

export function hasPlainPrototype(object: object): boolean {
  return getPrototypeOf(object) === OBJECT_PROTOTYPE;
}

export function kindOf(object: object, info: ClassInfo): Kind {
  if (info.isOrdinary) return Kind.Ordinary;
  if (!isOfKind(object, info.likelyKind)) info.likelyKind = askForKind(object);
  return info.likelyKind;
}

/** Unlike `kindOf`, this is also right for a map that was given an unrelated prototype. */
export function askForKind(object: object): Kind {
  let kind = Kind.Map;
  while (kind < Kind.Ordinary && !isOfKind(object, kind)) kind++;
  return kind;
}

function isOfKind(object: object, kind: Kind): boolean {
  switch (kind) {
    case Kind.Map:
      return kinds.isMap(object);
    case Kind.Set:
      return kinds.isSet(object);
    case Kind.Error:
      return kinds.isNativeError(object) || kinds.hostErrorText(object) !== undefined;
    case Kind.TypedArray:
      return typedArrayName(object) !== undefined;
    case Kind.Date:
      return kinds.isDate(object);
    case Kind.RegExp:
      return kinds.isRegExp(object);
    case Kind.Promise:
      return kinds.isPromise(object);
    case Kind.Bytes:
      if (isView(object)) return typedArrayName(object) === undefined;
      return kinds.isArrayBuffer(object) || (hasSharedBuffers && kinds.isSharedArrayBuffer(object));
    case Kind.Boxed:
      return kinds.isBoxedPrimitive(object);
    case Kind.Opaque:
      return kinds.isWeakMap(object) || kinds.isWeakSet(object) || kinds.isGeneratorObject(object);
    case Kind.Ordinary:
      return false;
  }
}

function examineClass(instance: object): ClassInfo {
  let name: string | undefined;
  const readers: Reader[] = [];
  const likelyKind = askForKind(instance);
  let isOrdinary = likelyKind === Kind.Ordinary;
  for (let level = baseOf(instance); level; level = baseOf(level)) {
    const levelName = ownClassName(level);
    name ??= levelName;
    if (isBuiltInPrototype(level)) isOrdinary = false;
    if (levelName === undefined) continue;
    const hostReader = kinds.readerFor?.(level, levelName);
    if (hostReader) readers[readers.length] = hostReader;
    const libraryReader = libraryReaderFor(level, levelName);
    if (libraryReader) readers[readers.length] = libraryReader;
  }
  // An iterator has a tag, but no class of its own.
  if (name === undefined || (name === 'Object' && !isOrdinary)) {
    name = textProperty(getPrototypeOf(instance)!, toStringTag) ?? 'Object';
  }
  name = slice(name, 0, MAX_NAME_LENGTH);
  return { name, isOrdinary, likelyKind, readers, mayHideContents: undefined };
}

/** Whether the class is a built-in one, or has getters or native methods. */
export function mayHideContents(instance: object, info: ClassInfo): boolean {
  if (info.mayHideContents !== undefined) return info.mayHideContents;
  let level = baseOf(instance);
  while (level && !isBuiltInPrototype(level) && !hasHiddenMembers(level)) level = baseOf(level);
  return (info.mayHideContents = level !== undefined);
}

/** The next prototype, unless that is a proxy. */
function baseOf(object: object): object | undefined {
  const prototype = getPrototypeOf(object);
  return prototype && !kinds.isProxy(prototype) ? prototype : undefined;
}

/** `Object.prototype` does not count, whatever its realm. */
function isBuiltInPrototype(prototype: object): boolean {
  if (hasOwn(prototype, toStringTag)) return true;
  return getPrototypeOf(prototype) !== null && isNativeFunction(ownValue(prototype, 'constructor'));
}

function hasHiddenMembers(prototype: object): boolean {
  if (getPrototypeOf(prototype) === null) return false;
  const keys = ownKeys(prototype);
  for (let i = 0; i < keys.length; i++) {
    const property = getOwnPropertyDescriptor(prototype, keys[i]!)!;
    if (!isDataProperty(property) || isNativeFunction(property.value)) return true;
  }
  return false;
}
