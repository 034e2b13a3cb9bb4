// Where Node keeps the few fields that are worth seeing, for each class that needs no more than that.
import { ownValue, symbolValue } from '../../../runtime/properties';
import { byGetter, firstOf, own, underSymbol, type ClassLayout } from './field-readers';

/** Its state is in native code. */
const OPAQUE: ClassLayout = { marker: 'kHandle', internal: 'verifyError allowHalfOpen' };

const PART_OF_STREAM: ClassLayout = {
  marker: 'kState',
  fields: { stream: underSymbol('kState', 'stream') },
};

const QUEUING_STRATEGY: ClassLayout = {
  fields: {
    highWaterMark: firstOf(
      underSymbol('kState', 'highWaterMark'),
      byGetter('return this.#state.highWaterMark;'),
    ),
  },
};

const transformSide = firstOf((object, key) => {
  const transform = symbolValue(object, 'kTransform');
  return ownValue(transform, key) ?? ownValue(symbolValue(transform, 'kState'), key);
}, byGetter('return this.#transform.'));
const TRANSFORMER: ClassLayout = { fields: { readable: transformSide, writable: transformSide } };

const eventType = underSymbol('type');
const eventInit = byGetter('return this.#eventInit.');

export const CLASS_LAYOUTS: Record<string, ClassLayout> = {
  TextEncoder: { marker: 'encoder', fields: { encoding: () => 'utf-8' } },
  TextDecoder: {
    marker: 'decoder',
    fields: { encoding: underSymbol('encoding'), fatal: underSymbol('kFatal') },
  },
  StringDecoder: { marker: 'kNativeDecoder', fields: { encoding: own }, isPartial: true },

  CustomEvent: { marker: 'detail', fields: { type: eventType, detail: underSymbol('detail') } },
  MessageEvent: {
    marker: 'kTarget',
    fields: { type: eventType, data: firstOf(underSymbol('kData'), eventInit) },
  },
  CloseEvent: {
    marker: 'kTarget',
    fields: { type: eventType, code: eventInit, reason: eventInit, wasClean: eventInit },
  },
  BroadcastChannel: { marker: 'kName', fields: { name: underSymbol('kName') } },

  ReadableStreamDefaultReader: PART_OF_STREAM,
  ReadableStreamBYOBReader: PART_OF_STREAM,
  ReadableStreamDefaultController: PART_OF_STREAM,
  ReadableByteStreamController: PART_OF_STREAM,
  WritableStreamDefaultWriter: PART_OF_STREAM,
  WritableStreamDefaultController: PART_OF_STREAM,
  TransformStreamDefaultController: PART_OF_STREAM,
  ReadableStreamBYOBRequest: { marker: 'kState', fields: { view: underSymbol('kState', 'view') } },
  ByteLengthQueuingStrategy: QUEUING_STRATEGY,
  CountQueuingStrategy: QUEUING_STRATEGY,
  TextEncoderStream: TRANSFORMER,
  TextDecoderStream: TRANSFORMER,
  CompressionStream: TRANSFORMER,
  DecompressionStream: TRANSFORMER,

  PerformanceEntry: {
    marker: 'PerformanceEntry.Name',
    fields: {
      name: underSymbol('PerformanceEntry.Name'),
      entryType: underSymbol('PerformanceEntry.EntryType'),
      startTime: underSymbol('PerformanceEntry.StartTime'),
      duration: underSymbol('PerformanceEntry.Duration'),
      detail: underSymbol('kDetail'),
    },
  },
  PerformanceObserverEntryList: { marker: 'kBuffer', fields: { entries: underSymbol('kBuffer') } },
  Histogram: OPAQUE,

  Hash: OPAQUE,
  Hmac: OPAQUE,
  Cipher: OPAQUE,
  Cipheriv: OPAQUE,
  Decipher: OPAQUE,
  Decipheriv: OPAQUE,
  DiffieHellman: OPAQUE,
  DiffieHellmanGroup: OPAQUE,
  ECDH: OPAQUE,
  X509Certificate: OPAQUE,
  // In some versions of Node, a key's material is a property.
  KeyObject: OPAQUE,
  CryptoKey: { marker: 'kKeyObject' },

  BlockList: OPAQUE,
  SocketAddress: {
    marker: 'kHandle',
    fields: { address: underSymbol('kDetail', 'address'), port: underSymbol('kDetail', 'port') },
  },
  // That of `node:dgram`
  Socket: { marker: 'state symbol', fields: { type: own }, isPartial: true },
  Http2Session: {
    marker: 'proxySocket',
    fields: { authority: underSymbol('authority') },
    isPartial: true,
  },

  FileHandle: { marker: 'kFd', fields: { fd: underSymbol('kFd') } },
  Dir: {
    fields: { path: firstOf(underSymbol('kDirPath'), byGetter("ERR_INVALID_THIS('Dir')")) },
    isPartial: true,
  },
  FSWatcher: { marker: '_handle' },

  ChildProcess: {
    marker: '_closesNeeded',
    fields: { pid: own, spawnargs: own, exitCode: own, signalCode: own, killed: own },
    internal: 'connected spawnfile stdin stdout stderr stdio channel',
  },
  Worker: { marker: 'kPublicPort', internal: 'performance' },
  // That of `node:readline`
  Interface: {
    marker: '_sawReturnAt',
    fields: { line: own, closed: own, terminal: own, input: own, output: own },
    internal: `isCompletionEnabled escapeCodeTimeout tabSize history historySize historyIndex cursor
      historyManager isFlushing removeHistoryDuplicates crlfDelay completer paused prevRows`,
  },
  Console: { marker: '_stdoutErrorHandler' },
  AsyncLocalStorage: { marker: 'kResourceStore', internal: 'kResourceStore enabled' },
  AsyncResource: { marker: 'trigger_async_id_symbol' },
  WASI: { marker: 'kSetMemory', internal: 'wasiImport' },
  ContextifyScript: { marker: 'sourceMapURL', internal: 'sourceURL sourceMapURL' },
};
