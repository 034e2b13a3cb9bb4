// Turns the events that Node emits for an error that nothing caught into one entry for each error.
// We add no listener, since one would keep the process alive.
//
// A rejection comes as `unhandledRejection` and then, if that has no listener, as an uncaught
// exception too. Under `--unhandled-rejections=strict` the order is the other way round.
import { currentScope, rootScope } from '../../runtime/current-scope';
import { recordUncaught } from '../../runtime/output/uncaught';
import { isObject } from '../../runtime/properties';
import { AsyncTag } from './async-tag';

const FLAGS = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
const MODE = [...FLAGS.matchAll(/--unhandled[-_]rejections[= ]([\w-]+)/g)].at(-1)?.[1] ?? 'throw';

/** The rejection that was recorded last is about to come again, as the other event. */
let isRepeatDue = false;

export function onUnhandledRejection(reason: unknown, promise: unknown): void {
  const isRepeat = isRepeatDue && MODE === 'strict';
  isRepeatDue = MODE === 'throw' && process.listenerCount('unhandledRejection') === 0;
  if (isRepeat) return;
  const scope = isObject(promise) ? AsyncTag.scopeOf(promise) : undefined;
  recordUncaught('unhandled rejection', reason, scope ?? rootScope());
}

/** `origin` is also `unhandledRejection` for what the top level of an ES module throws. */
export function onUncaughtException(error: unknown, origin: unknown): void {
  const isFromPromise = origin === 'unhandledRejection';
  const isRepeat = isRepeatDue && isFromPromise && MODE === 'throw';
  isRepeatDue = isFromPromise && MODE === 'strict';
  if (isRepeat) return;
  recordUncaught(isRepeatDue ? 'unhandled rejection' : 'uncaught exception', error, currentScope());
}
