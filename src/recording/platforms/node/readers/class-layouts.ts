// Where Node keeps the few fields that are worth seeing, for each class that needs no more than that.
import { ownValue, symbolValue } from '../../../runtime/properties';
import { byGetter, firstOf, own, underSymbol, type ClassLayout } from './field-readers';

/** Its state is in native code. */
const OPAQUE: ClassLayout = { symbol: 'kHandle', internal: 'verifyError allowHalfOpen' };

const PART_OF_STREAM: ClassLayout = {
  symbol: 'kState',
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
  TextEncoder: { symbol: 'encoder', fields: { encoding: () => 'utf-8' } },
  TextDecoder: {
    symbol: 'decoder',
    fields: { encoding: underSymbol('encoding'), fatal: underSymbol('kFatal') },
  },
  StringDecoder: { symbol: 'kNativeDecoder', fields: { encoding: own }, isPartial: true },

  CustomEvent: { symbol: 'detail', fields: { type: eventType, detail: underSymbol('detail') } },
  MessageEvent: {
    symbol: 'kTarget',
    fields: { type: eventType, data: firstOf(underSymbol('kData'), eventInit) },
  },
  CloseEvent: {
    symbol: 'kTarget',
    fields: { type: eventType, code: eventInit, reason: eventInit, wasClean: eventInit },
  },
  BroadcastChannel: { symbol: 'kName', fields: { name: underSymbol('kName') } },

  ReadableStreamDefaultReader: PART_OF_STREAM,
  ReadableStreamBYOBReader: PART_OF_STREAM,
  ReadableStreamDefaultController: PART_OF_STREAM,
  ReadableByteStreamController: PART_OF_STREAM,
  WritableStreamDefaultWriter: PART_OF_STREAM,
  WritableStreamDefaultController: PART_OF_STREAM,
  TransformStreamDefaultController: PART_OF_STREAM,
  ReadableStreamBYOBRequest: { symbol: 'kState', fields: { view: underSymbol('kState', 'view') } },
  ByteLengthQueuingStrategy: QUEUING_STRATEGY,
  CountQueuingStrategy: QUEUING_STRATEGY,
  TextEncoderStream: TRANSFORMER,
  TextDecoderStream: TRANSFORMER,
  CompressionStream: TRANSFORMER,
  DecompressionStream: TRANSFORMER,

  PerformanceEntry: {
    symbol: 'PerformanceEntry.Name',
    fields: {
      name: underSymbol('PerformanceEntry.Name'),
      entryType: underSymbol('PerformanceEntry.EntryType'),
      startTime: underSymbol('PerformanceEntry.StartTime'),
      duration: underSymbol('PerformanceEntry.Duration'),
      detail: underSymbol('kDetail'),
    },
  },
  PerformanceObserverEntryList: { symbol: 'kBuffer', fields: { entries: underSymbol('kBuffer') } },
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
  CryptoKey: { symbol: 'kKeyObject' },

  BlockList: OPAQUE,
  SocketAddress: {
    symbol: 'kHandle',
    fields: { address: underSymbol('kDetail', 'address'), port: underSymbol('kDetail', 'port') },
  },
  // That of `node:dgram`
  Socket: { symbol: 'state symbol', fields: { type: own }, isPartial: true },
  Http2Session: {
    symbol: 'proxySocket',
    fields: { authority: underSymbol('authority') },
    isPartial: true,
  },

  FileHandle: { symbol: 'kFd', fields: { fd: underSymbol('kFd') } },
  Dir: {
    fields: { path: firstOf(underSymbol('kDirPath'), byGetter("ERR_INVALID_THIS('Dir')")) },
    isPartial: true,
  },
  FSWatcher: { key: '_handle' },

  ChildProcess: {
    key: '_closesNeeded',
    fields: { pid: own, spawnargs: own, exitCode: own, signalCode: own, killed: own },
    internal: 'connected spawnfile stdin stdout stderr stdio channel',
  },
  Worker: { symbol: 'kPublicPort', internal: 'performance' },
  // That of `node:readline`
  Interface: {
    symbol: '_sawReturnAt',
    fields: { line: own, closed: own, terminal: own, input: own, output: own },
    internal: `isCompletionEnabled escapeCodeTimeout tabSize history historySize historyIndex cursor
      historyManager isFlushing removeHistoryDuplicates crlfDelay completer paused prevRows`,
  },
  Console: { key: '_stdoutErrorHandler' },
  AsyncLocalStorage: { key: 'kResourceStore', internal: 'kResourceStore enabled' },
  AsyncResource: { symbol: 'trigger_async_id_symbol' },
  WASI: { symbol: 'kSetMemory', internal: 'wasiImport' },
  ContextifyScript: { key: 'sourceMapURL', internal: 'sourceURL sourceMapURL' },
};
