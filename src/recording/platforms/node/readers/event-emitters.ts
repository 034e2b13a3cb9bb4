// An `EventEmitter` reads as its subclass's properties, with a count of listeners for each event.
import { hasOwn, isArray, ownKeys, symbolDescriptionOf } from '../../../runtime/builtins';
import { keysOfObject } from '../../../runtime/capture/listed-keys';
import { isObject, ownValue } from '../../../runtime/properties';
import { kinds } from '../../../runtime/seam/object-kinds';
import { Summary, type PropertyTest } from '../../../runtime/seam/summary';
import { anyOf } from './added-properties';

const isNodesName = anyOf('_events _eventsCount _maxListeners');
const isNodesSymbol = anyOf('shapeMode kCapture');

const isNodesKey: PropertyTest = (key, value) => {
  if (typeof key === 'symbol') return isNodesSymbol(symbolDescriptionOf(key) ?? '', value);
  return isNodesName(key, value) || (key === 'domain' && value === null);
};

export function readEventEmitter(emitter: object, className: string): Summary | undefined {
  if (!hasOwn(emitter, '_events')) return undefined;
  const summary = new Summary(className).addProperties(emitter, keysOfObject(emitter), isNodesKey);
  summary.claimsAllFields = true;
  const counts = listenerCounts(ownValue(emitter, '_events'));
  const isWorthShowing = counts.parts.length > 0 || summary.parts.length === 0;
  return isWorthShowing ? summary.add('listenerCounts', counts) : summary;
}

/** Each property of `events` is a listener, an array of them, or `undefined`. */
function listenerCounts(events: unknown): Summary {
  const counts = new Summary();
  const names = isObject(events) && !kinds.isProxy(events) ? ownKeys(events) : [];
  for (let i = 0; i < names.length; i++) {
    const listeners = ownValue(events, names[i]!);
    const isList = !kinds.isProxy(listeners) && isArray(listeners);
    if (listeners) counts.add(names[i], isList ? listeners.length : 1);
  }
  return counts;
}
