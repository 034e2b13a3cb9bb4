// The language's built-ins, taken before the program runs. The program may later patch or fake any
// of them, and the runtime must not call its versions. For the same reason, code that runs for each
// entry uses indexed loops, and avoids array methods, spreading and `for…of`.

export const { apply, getOwnPropertyDescriptor, getPrototypeOf, ownKeys } = Reflect;
export const { getOwnPropertySymbols, hasOwn, is, keys } = Object;
export const { isArray } = Array;
export const { isView } = ArrayBuffer;
export const { stringify, parse } = JSON;
export const { min, max, ceil, floor, imul } = Math;
export const { isFinite } = Number;
export const toText = String;
export const toNumber = Number;

/** Turns a method into a function that takes its receiver first. */
export function uncurry<This, Args extends unknown[], Result>(
  method: (this: This, ...args: Args) => Result,
): (self: This, ...args: Args) => Result {
  return Function.prototype.call.bind(method) as (self: This, ...args: Args) => Result;
}

/** Turns the getter of a built-in class into a function that takes the instance. */
export function uncurryGetter<Result>(
  prototype: object,
  key: PropertyKey,
): (self: unknown) => Result {
  return uncurry(getOwnPropertyDescriptor(prototype, key)!.get as () => Result);
}

export const some: <T>(list: T[], test: (item: T) => unknown) => boolean = uncurry(
  Array.prototype.some,
);
export const map = uncurry(Array.prototype.map) as <T, U>(list: T[], to: (item: T) => U) => U[];
export const slice = uncurry(String.prototype.slice);
export const indexOf = uncurry(String.prototype.indexOf);
export const endsWith = uncurry(String.prototype.endsWith);
export const toLowerCase = uncurry(String.prototype.toLowerCase);
export const sourceTextOf = uncurry<object, [], string>(Function.prototype.toString);
export const charCodeAt = uncurry(String.prototype.charCodeAt);
export const symbolDescriptionOf = uncurryGetter<string | undefined>(
  Symbol.prototype,
  'description',
);
export const codePointAt = uncurry(String.prototype.codePointAt);
export const copyInto = uncurry(Uint16Array.prototype.set);
export const execRegExp = uncurry(RegExp.prototype.exec);
export const then = uncurry(Promise.prototype.then);
export const PROMISE_PROTOTYPE = Promise.prototype;

const TYPED_ARRAY_PROTOTYPE = getPrototypeOf(Uint8Array.prototype)!;
export const typedArrayLength = uncurryGetter<number>(TYPED_ARRAY_PROTOTYPE, 'length');

/** Such as `Float32Array`. It is `undefined` for any value that is not a typed array. */
export const typedArrayName = uncurryGetter<string | undefined>(
  TYPED_ARRAY_PROTOTYPE,
  Symbol.toStringTag,
);

/** Gives a subclass its own copies of the methods, which a patch of the base class cannot reach. */
function withOwnMethods<Class extends { prototype: object }>(base: object, subclass: Class): Class {
  Object.defineProperties(subclass.prototype, Object.getOwnPropertyDescriptors(base));
  return subclass;
}

export const SafeMap = withOwnMethods(Map.prototype, class extends Map {}) as MapConstructor;
export const SafeWeakMap = withOwnMethods(
  WeakMap.prototype,
  class extends WeakMap {},
) as WeakMapConstructor;
