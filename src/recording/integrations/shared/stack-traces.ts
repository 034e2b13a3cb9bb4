// Keeps stack traces as they are untraced. Trace code moves columns, so tools such as Jest and
// ts-node would look up the wrong columns in their source maps. We therefore wrap whatever
// formatter is set as `Error.prepareStackTrace`. It gets frames with the original columns, and none
// of our own frames.
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isInDist } from '../../../common/bundles/dist';
import { positionBefore, type ColumnShifts } from '../../../common/model/shifts';
import { SafeMap } from '../../platforms/node/builtins';
import { rememberFrames } from '../../platforms/node/runtime-entry';

type Frame = NodeJS.CallSite;
type Formatter = (error: Error, frames: Frame[]) => unknown;

interface ShiftedScript {
  columns: ColumnShifts;
  /** The script's source map allows for the trace code, so Node's own lookup in it is right. */
  hasOwnMap: boolean;
}

/** Node's default formatter, which is undefined before Node 20.12. */
const NODE_FORMATTER: unknown = Reflect.get(Error, 'prepareStackTrace');
/** The attributes that a plain assignment gives to a new property. */
const PLAIN_PROPERTY = { writable: true, enumerable: true, configurable: true };

const scriptsByUrl = new SafeMap<string, ShiftedScript>();
const hookedErrorClasses = new WeakSet<object>();
const wrapperByFormatter = new WeakMap<Formatter, Formatter>();
const formatterByWrapper = new WeakMap<object, Formatter>();
const frameByProxy = new WeakMap<object, Frame>();

/** `realmError` is the `Error` class of the realm in which the script runs. */
export function setColumnShifts(
  scriptName: string,
  script: ShiftedScript,
  realmError: object,
): void {
  scriptsByUrl.set(urlOf(scriptName), script);
  // If a realm has no formatter, Node uses the main realm's. So both need the hook.
  hookFormatter(Error);
  hookFormatter(realmError);
}

/** For a script that is loaded again, and no longer has trace code. */
export function forgetColumnShifts(scriptName: string): void {
  scriptsByUrl.delete(urlOf(scriptName));
}

export function shiftedScriptOf(scriptName: string): ShiftedScript | undefined {
  return scriptsByUrl.get(urlOf(scriptName));
}

/** The column that a position had before trace code was added. Both count from 0. */
export function originalColumn(script: ShiftedScript, line: number, column: number): number {
  return positionBefore(script.columns[line] ?? [], column);
}

/** Versions of Node differ in whether they name a script by its path or by its URL. */
function urlOf(scriptName: string): string {
  return isAbsolute(scriptName) ? pathToFileURL(scriptName).href : scriptName;
}

/** Makes `prepareStackTrace` an accessor, so that a formatter which is set later is wrapped too. */
export function hookFormatter(errorClass: object): void {
  if (hookedErrorClasses.has(errorClass)) return;
  hookedErrorClasses.add(errorClass);
  let formatter: unknown = Reflect.get(errorClass, 'prepareStackTrace');
  Reflect.defineProperty(errorClass, 'prepareStackTrace', {
    configurable: true,
    get: () => (typeof formatter === 'function' ? wrapperOf(formatter as Formatter) : formatter),
    set(this: object, value: object) {
      if (this === errorClass) {
        // Code often saves the formatter and later puts it back. What it has saved is our wrapper.
        formatter = formatterByWrapper.get(value) ?? value;
      } else {
        // A subclass of `Error` inherits this setter, but must get a property of its own.
        Reflect.defineProperty(this, 'prepareStackTrace', { value, ...PLAIN_PROPERTY });
      }
    },
  });
}

function wrapperOf(formatter: Formatter): Formatter {
  const known = wrapperByFormatter.get(formatter);
  if (known) return known;
  const wrapper: Formatter = (error, frames) => {
    // One formatter may call another, with frames that we have already corrected or it has copied.
    const isOutermost = frames.every((frame) => !frameByProxy.has(frame) && !isCopy(frame));
    if (isOutermost) rememberFrames(error, frames);
    const nodeUsesMaps = formatter === NODE_FORMATTER && process.sourceMapsEnabled;
    // If we threw the error ourselves, our frames are the ones that explain it.
    const isOurError = frames[0] !== undefined && isOurFrame(frames[0]);
    const shown = isOurError ? frames : frames.filter((frame) => !isOurFrame(frame));
    const corrected = shown.map((frame) =>
      correctFrame(frameByProxy.get(frame) ?? frame, nodeUsesMaps),
    );
    return formatter(error, corrected);
  };
  wrapperByFormatter.set(formatter, wrapper);
  formatterByWrapper.set(wrapper, formatter);
  return wrapper;
}

function isOurFrame(frame: Frame): boolean {
  return isInDist(frame.getFileName() ?? '');
}

/** V8's frames inherit their methods. A formatter's copy has its own, and columns that are right. */
function isCopy(frame: Frame): boolean {
  return Object.hasOwn(frame, 'getColumnNumber');
}

function correctFrame(frame: Frame, nodeUsesMaps: boolean): Frame {
  if (isCopy(frame)) return frame;
  const script = shiftedScriptOf(frame.getScriptNameOrSourceURL() ?? '');
  if (!script || (nodeUsesMaps && script.hasOwnMap)) return frame;

  // A frame counts columns from 1, and the shifts count them from 0.
  const corrected = (line: number | null, column: number | null): number =>
    originalColumn(script, line ?? 0, (column ?? 1) - 1) + 1;
  const column = corrected(frame.getLineNumber(), frame.getColumnNumber());
  const overrides: Record<PropertyKey, unknown> = {
    __proto__: null,
    getColumnNumber: () => column,
    getEnclosingColumnNumber: () =>
      corrected(frame.getEnclosingLineNumber(), frame.getEnclosingColumnNumber()),
    // eslint-disable-next-line @typescript-eslint/no-base-to-string -- a frame has its own toString
    toString: () => frame.toString().replace(/\d+(?=\)?$)/, String(column)),
  };
  const proxy = new Proxy(frame, {
    get(_, key) {
      const value: unknown = overrides[key] ?? Reflect.get(frame, key);
      // V8's methods throw unless they are called on the real frame.
      const isMethod = typeof value === 'function' && key !== 'constructor';
      return isMethod ? (value.bind(frame) as unknown) : value;
    },
  });
  frameByProxy.set(proxy, frame);
  return proxy;
}
