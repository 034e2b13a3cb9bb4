// The requests and responses of `node:http` and `node:http2`, with what Express adds to them.
import { hasOwn, keys } from '../../../runtime/builtins';
import {
  dataValueOf,
  findProperty,
  isDataProperty,
  isObject,
  ownValue,
  symbolValue,
} from '../../../runtime/properties';
import { kinds } from '../../../runtime/seam/object-kinds';
import { GETTER, Summary, type PropertyTest } from '../../../runtime/seam/summary';
import { internalOr, withAdded } from './added-properties';
import { copyOfHeaders, incomingHeaders, outgoingHeaders, queryOf } from './http-headers';

const isNodesIncomingKey = internalOr(
  'socket client httpVersionMajor httpVersionMinor httpVersion complete rawHeaders rawTrailers',
  'joinDuplicateHeaders aborted upgrade url method statusCode statusMessage req res domain',
  // Express's, of which `addRouting` shows what is worth seeing
  'baseUrl originalUrl route params query',
);

/** Express 4's body parser sets `length` to `undefined`. */
const isIncomingKey: PropertyTest = (key, value) =>
  isNodesIncomingKey(key, value) || (key === 'length' && value === undefined);

const isNodesOutgoingKey = internalOr(
  'outputData outputSize writable destroyed chunkedEncoding shouldKeepAlive sendDate finished',
  'maxRequestsOnConnectionReached useChunkedEncodingByDefault strictContentLength socket req res',
  'statusCode statusMessage domain',
  // A client's request
  'agent socketPath method path host protocol maxHeaderSize insecureHTTPParser httpValidation',
  'joinDuplicateHeaders aborted timeout timeoutCb upgradeOrConnect parser maxHeadersCount',
  'reusedSocket',
);

/** Express gives every response a `locals`. */
const isOutgoingKey: PropertyTest = (key, value) =>
  isNodesOutgoingKey(key, value) || (key === 'locals' && isEmpty(value));

/** A request that a server has got, or a response that a client has got. */
export function readIncomingMessage(message: object, className: string): Summary | undefined {
  if (!hasOwn(message, 'rawHeaders')) return undefined;
  const summary = new Summary(className);
  const isRequest = typeof ownValue(message, 'method') === 'string';
  summary.addProperties(message, isRequest ? ['method', 'url'] : ['statusCode', 'statusMessage']);
  summary.add('headers', incomingHeaders(message));
  if (ownValue(message, 'aborted') === true) summary.add('aborted', true);
  return withAdded(addRouting(summary, message), message, isIncomingKey);
}

export function readOutgoingMessage(message: object, className: string): Summary | undefined {
  return hasOwn(message, '_header')
    ? withOutgoingState(new Summary(className), message)
    : undefined;
}

export function readServerResponse(response: object, className: string): Summary | undefined {
  if (!hasOwn(response, '_header')) return undefined;
  // Until it is set, the status is the prototype's.
  const statusCode = dataValueOf(findProperty(response, 'statusCode'));
  return withOutgoingState(new Summary(className).add('statusCode', statusCode), response);
}

export function readClientRequest(request: object, className: string): Summary | undefined {
  if (!hasOwn(request, '_header')) return undefined;
  const summary = new Summary(className)
    .addProperties(request, ['method', 'protocol', 'host'])
    .add('path', ownValue(request, 'path') ?? symbolValue(request, 'kPath'));
  return withOutgoingState(summary, request);
}

export function readHttp2Request(request: object, className: string): Summary | undefined {
  const headers = symbolValue(request, 'headers');
  if (!isObject(headers)) return undefined;
  const summary = new Summary(className)
    .add('method', ownValue(headers, ':method'))
    .add('url', ownValue(headers, ':path'))
    .add('headers', copyOfHeaders(headers));
  return withAdded(addRouting(summary, request), request, isIncomingKey);
}

export function readHttp2Response(response: object, className: string): Summary | undefined {
  const headers = symbolValue(response, 'headers');
  if (!isObject(headers)) return undefined;
  const state = symbolValue(response, 'state');
  const summary = new Summary(className)
    .add('statusCode', ownValue(state, 'statusCode'))
    .add('headers', copyOfHeaders(headers))
    .add('writableEnded', ownValue(state, 'ending'));
  return withAdded(summary, response, isOutgoingKey);
}

function withOutgoingState(summary: Summary, message: object): Summary {
  summary
    .add('headers', outgoingHeaders(message))
    .add('headersSent', !!ownValue(message, '_header'))
    .add('writableEnded', ownValue(message, 'finished'));
  return withAdded(summary, message, isOutgoingKey);
}

function addRouting(summary: Summary, request: object): Summary {
  const url = ownValue(request, 'url');
  const originalUrl = ownValue(request, 'originalUrl');
  const route = ownValue(request, 'route');
  summary
    .addIfPresent('originalUrl', originalUrl === url ? undefined : originalUrl)
    .addIfPresent('route', ownValue(route, 'path') ?? route)
    .addProperties(request, ['params']);
  const query = findProperty(request, 'query');
  if (!query) return summary;
  if (isDataProperty(query)) return summary.add('query', query.value);
  // Express 5 parses the query each time that it is read. We can do the same for its default parser.
  const settings = ownValue(dataValueOf(findProperty(request, 'app')), 'settings');
  const parser = isObject(settings) && dataValueOf(findProperty(settings, 'query parser'));
  const isKnown = parser === 'simple' && typeof url === 'string' && !hasOwn(request, 'query');
  return summary.add('query', isKnown ? queryOf(url) : GETTER);
}

function isEmpty(value: unknown): boolean {
  return isObject(value) && !kinds.isProxy(value) && keys(value).length === 0;
}
