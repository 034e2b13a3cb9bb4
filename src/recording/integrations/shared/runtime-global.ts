// Code that is instrumented after its compiler cannot import the runtime, since a test runner's or
// a bundler's module system would not find us. It reaches the runtime through one hidden global.
import { runInContext, type Context } from 'node:vm';
import type { ColumnShifts } from '../../../common/model/shifts';
import { RUNTIME_GLOBAL } from '../../../common/model/site';
import {
  addRealm,
  createTracer,
  file,
  formatWith,
  log,
  printers,
  standBy,
} from '../../platforms/node/runtime-entry';
import { setColumnShifts } from './stack-traces';

/** The value of the global in each realm that has it. */
const runtimeByRealm = new WeakMap<object, object>();

/** Defines the global in `context`, or else in the thread's main realm, and returns its value. */
export function exposeRuntime(context?: Context): object {
  const realm = context ?? globalThis;
  const known = runtimeByRealm.get(realm);
  if (known) return known;
  const realmError = context ? adoptRealm(context) : Error;
  // Trace code calls these by name, so the names are shared with the transform.
  const runtime = {
    file,
    api: { __esModule: true, createTracer, formatWith, log, printers },
    /** Each instrumented script calls this as it starts, to say how its columns have moved. */
    moved: (scriptName: string, columns: ColumnShifts, hasOwnMap: boolean): void => {
      setColumnShifts(scriptName, { columns, hasOwnMap }, realmError);
      standBy();
    },
  };
  Reflect.defineProperty(realm, RUNTIME_GLOBAL, { value: runtime, configurable: true });
  runtimeByRealm.set(realm, runtime);
  return runtime;
}

/** Lets the runtime recognize the promises of another realm. Returns that realm's `Error` class. */
function adoptRealm(context: Context): object {
  // An async function returns a native promise, even if the program has replaced `Promise`.
  const [realmError, promise] = runInContext('[Error, (async () => {})()]', context) as [
    object,
    object,
  ];
  addRealm(promise);
  return realmError;
}
