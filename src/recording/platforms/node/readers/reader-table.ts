// Finds the reader for one of Node's classes. Most of them are not loaded until the program asks for
// them, so a class is known by its name and one of its members. Its reader then checks the instance.
import { hasOwn } from '../../../runtime/builtins';
import { Summary, type Reader } from '../../../runtime/seam/summary';
import * as fetchClasses from './fetch-classes';
import * as http from './http-messages';
import { readPromise } from './promises';
import { readAgent, readServer, readSocket } from './sockets';
import * as streams from './streams';
import { readImmediate, readTimeout } from './timers';
import * as web from './web-classes';

type ReaderFactory = (prototype: object) => Reader | undefined;

function withMember(member: string, reader: Reader): ReaderFactory {
  return (prototype) => (hasOwn(prototype, member) ? reader : undefined);
}

function exactly(nodesPrototype: object, reader: Reader): ReaderFactory {
  return (prototype) => (prototype === nodesPrototype ? reader : undefined);
}

/** For a class whose properties are all Node's own business, but for `keys`. */
function only(...keys: string[]): Reader {
  return (object, className) => new Summary(className).addProperties(object, keys);
}

const readUnreadable: Reader = (_object, className) => Summary.unreadable(className);

const FACTORIES = Object.assign(Object.create(null) as Record<string, ReaderFactory | undefined>, {
  Promise: withMember('then', readPromise),

  URL: exactly(web.URL_PROTOTYPE, web.urlText),
  URLSearchParams: exactly(web.SEARCH_PARAMS_PROTOTYPE, web.readSearchParams),
  DOMException: exactly(web.DOM_EXCEPTION_PROTOTYPE, web.readDomException),
  Blob: withMember('arrayBuffer', web.readBlob),
  File: web.readerOfFile,
  AbortController: web.readerOfAbortController,
  AbortSignal: web.readerOfAbortSignal,
  Event: withMember('stopPropagation', web.readEvent),
  EventTarget: withMember('dispatchEvent', web.readEventTarget),

  Headers: fetchClasses.readerOfHeaders,
  FormData: fetchClasses.readerOfFormData,
  Request: fetchClasses.readerOfRequest,
  Response: fetchClasses.readerOfResponse,

  Readable: exactly(streams.READABLE_PROTOTYPE, streams.readStream),
  Writable: exactly(streams.WRITABLE_PROTOTYPE, streams.readStream),
  ReadableStream: withMember('getReader', streams.readWebStream),
  WritableStream: withMember('getWriter', streams.readWebStream),
  TransformStream: withMember('readable', streams.readTransformStream),

  IncomingMessage: withMember('_addHeaderLines', http.readIncomingMessage),
  ServerResponse: withMember('writeContinue', http.readServerResponse),
  ClientRequest: withMember('onSocket', http.readClientRequest),
  Http2ServerRequest: withMember('authority', http.readHttp2Request),
  Http2ServerResponse: withMember('createPushResponse', http.readHttp2Response),
  Socket: withMember('_getpeername', readSocket),
  Server: withMember('_listen2', readServer),
  Agent: withMember('keepSocketAlive', readAgent),
  ChildProcess: withMember('spawn', only('pid', 'spawnargs', 'exitCode', 'signalCode', 'killed')),

  Timeout: withMember('refresh', readTimeout),
  Immediate: withMember('hasRef', readImmediate),

  KeyObject: withMember('equals', readUnreadable),
  CryptoKey: withMember('extractable', readUnreadable),
} satisfies Record<string, ReaderFactory>);

export function readerFor(prototype: object, className: string): Reader | undefined {
  return FACTORIES[className]?.(prototype);
}
