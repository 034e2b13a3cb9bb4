// Code that is instrumented after its compiler imports nothing, since no module system that it runs
// under would find us. It reaches the runtime through one global, which is not enumerable.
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
import { noteMovedScript } from './stack-traces';

const exposed = new WeakMap<object, object>();

/** Defines the global in `context`, or else in the thread's main realm, and returns its value. */
export function exposeRuntime(context?: Context): object {
  const target = context ?? globalThis;
  const known = exposed.get(target);
  if (known) return known;
  // The engine's own promise, whatever the program has put in place of `Promise`.
  const [realmError, promise] = context
    ? (runInContext('[Error, (async () => {})()]', context) as [object, object])
    : [Error];
  if (promise) addRealm(promise);
  const value = {
    file,
    api: { __esModule: true, createTracer, formatWith, log, printers },
    moved: (name: string, columns: ColumnShifts, hasOwnMap: boolean): void => {
      noteMovedScript(name, { columns, hasOwnMap }, realmError);
      standBy();
    },
  };
  Reflect.defineProperty(target, RUNTIME_GLOBAL, { value, configurable: true });
  exposed.set(target, value);
  return value;
}
