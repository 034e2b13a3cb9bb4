// Finds the reader for one of Node's classes. Most of them are not loaded until the program asks for
// them, so a class is known by its name and one of its members. Its reader then checks the instance.
import { EventEmitter } from 'node:events';
import { hasOwn } from '../../../runtime/builtins';
import type { Reader } from '../../../runtime/seam/summary';
import { CLASS_LAYOUTS } from './class-layouts';
import { readEventEmitter } from './event-emitters';
import * as fetchClasses from './fetch-classes';
import { withLayout, type ReaderFactory } from './field-readers';
import * as http from './http-messages';
import { byNativeGetters, fixedGetter, readerOfFormatter, readerOfLocale } from './native-classes';
import { readPromise } from './promises';
import { readAgent, readServer, readSocket } from './sockets';
import * as streams from './streams';
import { readImmediate, readTimeout } from './timers';
import * as web from './web-classes';

function withMember(member: string, reader: Reader): ReaderFactory {
  return (prototype) => (hasOwn(prototype, member) ? reader : undefined);
}

function exactly(nodesPrototype: object, reader: Reader): ReaderFactory {
  return (prototype) => (prototype === nodesPrototype ? reader : undefined);
}

const FACTORIES = Object.assign(Object.create(null) as Record<string, ReaderFactory | undefined>, {
  Promise: withMember('then', readPromise),

  URL: exactly(web.URL_PROTOTYPE, web.urlText),
  URLSearchParams: exactly(web.SEARCH_PARAMS_PROTOTYPE, web.readSearchParams),
  URLPattern: byNativeGetters(
    ['protocol', 'hostname', 'port', 'pathname', 'search', 'hash'],
    fixedGetter,
  ),
  DOMException: exactly(web.DOM_EXCEPTION_PROTOTYPE, web.readDomException),
  Blob: withMember('arrayBuffer', web.readBlob),
  File: web.readerOfFile,
  AbortController: web.readerOfAbortController,
  AbortSignal: web.readerOfAbortSignal,
  Event: withMember('stopPropagation', web.readEvent),
  EventTarget: withMember('dispatchEvent', web.readEventTarget),
  MIMEType: web.readerOfMediaType,

  Headers: fetchClasses.readerOfHeaders,
  FormData: fetchClasses.readerOfFormData,
  Request: fetchClasses.readerOfRequest,
  Response: fetchClasses.readerOfResponse,
  WebSocket: fetchClasses.readerOfWebSocket,

  EventEmitter: exactly(EventEmitter.prototype, readEventEmitter),
  Readable: exactly(streams.READABLE_PROTOTYPE, streams.readStream),
  Writable: exactly(streams.WRITABLE_PROTOTYPE, streams.readStream),
  ReadableStream: withMember('getReader', streams.readWebStream),
  WritableStream: withMember('getWriter', streams.readWebStream),
  TransformStream: withMember('readable', streams.readTransformStream),

  IncomingMessage: withMember('_addHeaderLines', http.readIncomingMessage),
  OutgoingMessage: withMember('_storeHeader', http.readOutgoingMessage),
  ServerResponse: withMember('writeContinue', http.readServerResponse),
  ClientRequest: withMember('onSocket', http.readClientRequest),
  Http2ServerRequest: withMember('authority', http.readHttp2Request),
  Http2ServerResponse: withMember('createPushResponse', http.readHttp2Response),
  Socket: withMember('_getpeername', readSocket),
  Server: withMember('_listen2', readServer),
  Agent: withMember('keepSocketAlive', readAgent),

  Timeout: withMember('refresh', readTimeout),
  Immediate: withMember('hasRef', readImmediate),

  Locale: readerOfLocale,
  // WebAssembly's
  Global: byNativeGetters(['value']),
  Table: byNativeGetters(['length']),
  Memory: byNativeGetters(['buffer']),
  Instance: byNativeGetters(['exports']),
} satisfies Record<string, ReaderFactory>);

const LAYOUT_FACTORIES = Object.create(null) as Record<string, ReaderFactory | undefined>;
for (const [name, layout] of Object.entries(CLASS_LAYOUTS)) {
  LAYOUT_FACTORIES[name] = withLayout(layout);
}

export function readerFor(prototype: object, className: string): Reader | undefined {
  return (
    FACTORIES[className]?.(prototype) ??
    LAYOUT_FACTORIES[className]?.(prototype) ??
    readerOfFormatter(prototype)
  );
}
