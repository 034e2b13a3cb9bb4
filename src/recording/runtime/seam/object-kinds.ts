import type { Reader } from './summary';

/**
 * Tells what kind of object a value is. No test may run the program's code, such as a getter, a
 * proxy's trap or `Symbol.hasInstance`, and each should also hold for an object of another realm.
 * The `is…` tests are named as in Node's `util.types`.
 */
export interface ObjectKinds {
  /** The core asks this first, since nearly any other question would run a proxy's trap. */
  isProxy(value: unknown): boolean;
  isPromise(value: unknown): value is Promise<unknown>;
  isMap(value: unknown): value is Map<unknown, unknown>;
  isSet(value: unknown): value is Set<unknown>;
  isWeakMap(value: unknown): boolean;
  isWeakSet(value: unknown): boolean;
  isDate(value: unknown): value is Date;
  isRegExp(value: unknown): value is RegExp;
  isNativeError(value: unknown): boolean;
  isGeneratorObject(value: unknown): boolean;
  isTypedArray(value: unknown): boolean;
  isArrayBuffer(value: unknown): boolean;
  isSharedArrayBuffer(value: unknown): boolean;
  /** True for the five kinds below, such as `Object(1)`. */
  isBoxedPrimitive(value: unknown): boolean;
  isNumberObject(value: unknown): boolean;
  isStringObject(value: unknown): boolean;
  isBooleanObject(value: unknown): boolean;
  isBigIntObject(value: unknown): boolean;
  isSymbolObject(value: unknown): boolean;

  // The rest are about the platform's own classes, which the language does not define.

  /** Whether a typed array stands for raw bytes, as Node's `Buffer` does, and so is no tensor. */
  isRawBytes(typedArray: object): boolean;
  /** The name and the message of an error that is not a native one, such as a `DOMException`. */
  hostErrorText(object: object): string | undefined;

  // A platform leaves out any of these that it cannot answer.

  /** Whether the option `nan` skips the object's properties, as it does a `URL`'s. */
  isHostAtom?(object: object): boolean;
  /** The innermost target, `null` if the proxy is revoked, and `undefined` if it is not known. */
  targetOfProxy?(proxy: object): object | null | undefined;
  /** The reader for the instances of a class, if `prototype` is that of one of the platform's. */
  readerFor?(prototype: object, className: string): Reader | undefined;
  /**
   * The first `length` bytes as UTF-8, with U+FFFD for an invalid sequence. It is `undefined`
   * unless the array is of a class for raw bytes, or of a subclass.
   */
  decodeBytes?(typedArray: object, length: number): string | undefined;
}

/** It inherits the platform's methods, for the reason given in platform.ts. */
export const kinds = {} as ObjectKinds;

export function setObjectKinds(platformKinds: ObjectKinds): void {
  Object.setPrototypeOf(kinds, platformKinds);
}
