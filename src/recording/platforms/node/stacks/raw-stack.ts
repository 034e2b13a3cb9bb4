// Reads an error's stack without the program being able to tell.
//
// V8 formats a stack when it is first read, and keeps the text. A plain read would therefore run
// the program's `Error.prepareStackTrace`, and fix a message that the program has yet to change. So
// we put in a formatter of our own, which takes the frames and throws. V8 then keeps nothing.
import {
  apply,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  SafeWeakMap,
  toText,
} from '../../../runtime/builtins';
import { isDataProperty, isNativeFunction, isObject, ownValue } from '../../../runtime/properties';
import { kinds } from '../../../runtime/seam/object-kinds';

/** The text of each frame, at its place in the code that runs, or else the formatted stack. */
export type RawStack = string[] | string;

const { construct, defineProperty, deleteProperty, setPrototypeOf } = Reflect;
const MainError = Error;
const FORMATTER = 'prepareStackTrace';

const framesByError = new SafeWeakMap<object, string[]>();
/** For each realm's `Error`, an error of our own whose stack has never been formatted. */
const probes = new SafeWeakMap<object, object>();

let takenFrames: NodeJS.CallSite[] | undefined;

const TAKING_FORMATTER = {
  __proto__: null,
  configurable: true,
  writable: true,
  value(_error: unknown, frames: NodeJS.CallSite[]): never {
    takenFrames = frames;
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- an error would cost a stack
    throw undefined;
  },
} as PropertyDescriptor;

/** Call this as a stack is formatted. Its text will not say whether a source map was applied. */
export function rememberFrames(error: unknown, frames: NodeJS.CallSite[]): void {
  if (kinds.isNativeError(error)) framesByError.set(error as object, textsOf(frames));
}

export function rawStackOf(error: object): RawStack | undefined {
  const remembered = framesByError.get(error);
  if (remembered) return remembered;
  const realmError = errorClassOf(error);
  // Node asks the global `Error` for the formatter, and the program may have replaced that.
  const globalError = realmError === MainError ? ownValue(globalThis, 'Error') : undefined;
  const read = (): RawStack | undefined => readIfSafe(error, realmError);
  return withOurFormatter(realmError, () =>
    isObject(globalError) && globalError !== realmError
      ? withOurFormatter(globalError, read)
      : read(),
  );
}

/** The `Error` of the realm that made `error`. Its prototype is the last but one in the chain. */
function errorClassOf(error: object): object {
  let errorClass: unknown;
  let level = getPrototypeOf(error);
  for (; level && !kinds.isProxy(level) && getPrototypeOf(level); level = getPrototypeOf(level)) {
    errorClass = ownValue(level, 'constructor');
  }
  const isError = isNativeFunction(errorClass) && ownValue(errorClass, 'name') === 'Error';
  return isError ? (errorClass as object) : MainError;
}

function withOurFormatter<T>(errorClass: object, work: () => T): T | undefined {
  if (kinds.isProxy(errorClass)) return undefined;
  const saved = getOwnPropertyDescriptor(errorClass, FORMATTER);
  if (saved) setPrototypeOf(saved, null);
  if (!defineProperty(errorClass, FORMATTER, TAKING_FORMATTER)) return undefined;
  try {
    return work();
  } finally {
    if (saved) defineProperty(errorClass, FORMATTER, saved);
    else deleteProperty(errorClass, FORMATTER);
  }
}

/** V8 skips the formatter inside another one, and when the stack is full. The probe shows that. */
function readIfSafe(error: object, realmError: object): RawStack | undefined {
  const probe = probes.get(realmError) ?? construct(realmError as ErrorConstructor, []);
  probes.delete(realmError);
  if (typeof readStack(probe, probe) !== 'object') return undefined;
  probes.set(realmError, probe);
  const stack = readStack(error, probe);
  return typeof stack === 'object' ? textsOf(stack) : stack;
}

/** Since Node 22, `stack` has a getter. It is V8's own if `probe` has the same one. */
function readStack(error: object, probe: object): NodeJS.CallSite[] | string | undefined {
  takenFrames = undefined;
  try {
    const property = getOwnPropertyDescriptor(error, 'stack');
    if (!property) return undefined;
    let stack: unknown;
    if (isDataProperty(property)) stack = property.value;
    else if (property.get === getOwnPropertyDescriptor(probe, 'stack')?.get) {
      stack = apply(property.get!, error, []);
    }
    return typeof stack === 'string' ? stack : undefined;
  } catch {
    return takenFrames;
  } finally {
    takenFrames = undefined;
  }
}

function textsOf(frames: NodeJS.CallSite[]): string[] {
  const texts: string[] = [];
  for (let i = 0; i < frames.length; i++) texts[i] = toText(frames[i]);
  return texts;
}
