// Node's streams and web streams. Their states are read, and nothing is taken from them.
import { Readable, Writable } from 'node:stream';
import { getOwnPropertyDescriptor, getPrototypeOf, uncurry } from '../../../runtime/builtins';
import { isObject, ownValue, symbolValue } from '../../../runtime/properties';
import { Summary } from '../../../runtime/seam/summary';
import { anyOf, withAdded } from './added-properties';

export const READABLE_PROTOTYPE = Readable.prototype;
export const WRITABLE_PROTOTYPE = Writable.prototype;

type StateClasses = Record<'ReadableState' | 'WritableState', { prototype: object }>;

const readableField = fieldReader((Readable as unknown as StateClasses).ReadableState.prototype);
const writableField = fieldReader((Writable as unknown as StateClasses).WritableState.prototype);

/** A stream's state has a property for each flag in older versions of Node, and later a getter. */
function fieldReader(prototype: object): (state: unknown, key: string) => unknown {
  const getters = Object.create(null) as Record<string, ((state: object) => unknown) | undefined>;
  for (const key of ['destroyed', 'errored', 'ended', 'endEmitted', 'finished', 'flowing']) {
    const get = getOwnPropertyDescriptor(prototype, key)?.get;
    if (get) getters[key] = uncurry(get);
  }
  return (state, key) => {
    const isNodes = isObject(state) && getPrototypeOf(state) === prototype;
    return ownValue(state, key) ?? (isNodes ? getters[key]?.(state) : undefined);
  };
}

/** A subclass's own keys may well start with `_`, so Node's are listed. */
const isStreamKey = anyOf(
  '_events _eventsCount _maxListeners _readableState _writableState allowHalfOpen domain',
  '_read _write _writev _final _destroy _construct _transform _flush _isStdio _type destroySoon',
  // Files
  'fd flags mode flush start end pos autoClose',
  // Compression
  '_writeState _handle _outBuffer _outOffset _chunkSize _defaultFlushFlag _finishFlushFlag _info',
  '_defaultFullFlushFlag _flushBoundIdx _maxOutputLength _rejectGarbageAfterEnd _level _strategy',
  '_mode _hadError',
  // Hashes and ciphers
  '_options _decoder',
);

export function readStream(stream: object, className: string): Summary | undefined {
  const summary = new Summary(className);
  return addStreamState(summary, stream) && withAdded(summary, stream, isStreamKey);
}

/** Returns `undefined` if `stream` has no state, as a hash has none until it is used as a stream. */
export function addStreamState(summary: Summary, stream: object): Summary | undefined {
  const input = ownValue(stream, '_readableState');
  const output = ownValue(stream, '_writableState');
  if (!input && !output) return undefined;
  if (input) summary.add('readable', readableStatus(input));
  summary.addIfPresent('readableLength', ownValue(input, 'length') || undefined);
  if (output) summary.add('writable', writableStatus(output));
  summary.addIfPresent('writableLength', ownValue(output, 'length') || undefined);
  const error = readableField(input, 'errored') ?? writableField(output, 'errored');
  return summary.addIfPresent('errored', error);
}

function readableStatus(state: unknown): string {
  if (readableField(state, 'endEmitted')) return 'ended';
  if (readableField(state, 'destroyed')) return 'destroyed';
  return readableField(state, 'flowing') ? 'flowing' : 'paused';
}

function writableStatus(state: unknown): string {
  if (writableField(state, 'finished')) return 'finished';
  if (writableField(state, 'destroyed')) return 'destroyed';
  return writableField(state, 'ended') ? 'ending' : 'open';
}

const isWebStreamKey = anyOf('constructor');

/** For a `ReadableStream` or a `WritableStream`. */
export function readWebStream(stream: object, className: string): Summary | undefined {
  const state = symbolValue(stream, 'kState');
  const status = ownValue(state, 'state');
  if (typeof status !== 'string') return undefined;
  const isLocked = isObject(ownValue(state, 'reader') ?? ownValue(state, 'writer'));
  const summary = new Summary(className).add('state', status).add('locked', isLocked);
  if (status === 'errored') summary.add('error', ownValue(state, 'storedError'));
  return withAdded(summary, stream, isWebStreamKey);
}

export function readTransformStream(stream: object, className: string): Summary | undefined {
  const state = symbolValue(stream, 'kState');
  if (!isObject(ownValue(state, 'readable'))) return undefined;
  const summary = new Summary(className).addProperties(state as object, ['readable', 'writable']);
  return withAdded(summary, stream, isWebStreamKey);
}
