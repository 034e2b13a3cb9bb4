// `Headers`, `FormData`, `Request`, `Response` and `WebSocket`. They have private fields, so their
// own getters are called. None of these reads a body.
import util from 'node:util';
import { Shape } from '../../../../common/format/codes';
import { getOwnPropertyDescriptor, hasOwn, keys } from '../../../runtime/builtins';
import { isObject, ownValue, symbolValue } from '../../../runtime/properties';
import { Summary, UNREADABLE, type Reader } from '../../../runtime/seam/summary';
import { areFetchBuiltInsIntact, canBeClassified, ownMember } from './safe-calls';

/** Every member of these classes starts with this check. */
const SIGNATURE = 'webidl.brandCheck(this';

const INSPECT = util.inspect.custom;

/** Calls a getter or a method of the class, or gives `UNREADABLE` if that was replaced. */
type Call = (key: string, argument?: unknown) => unknown;

type FetchReader = (
  call: Call,
  object: object,
  className: string,
  prototype: object,
) => Summary | undefined;

export const readerOfHeaders = fetchReader(
  'getSetCookie',
  (call, headers, className, prototype) => {
    const fields = fieldsOfHeaders(headers, prototype);
    const summary = new Summary(className);
    const listed = fields ? summary.addProperties(fields, keys(fields)) : entries(call, summary);
    return listed?.addProperties(headers, keys(headers));
  },
);

export const readerOfFormData = fetchReader('getAll', (call, _form, className) =>
  entries(call, new Summary(className, Shape.Map)),
);

export const readerOfRequest = fetchReader('bodyUsed', (call, request, className) => {
  const summary = new Summary(className).add('method', call('method')).add('url', call('url'));
  return withHeadersAndBody(summary, call, request);
});

export const readerOfResponse = fetchReader('bodyUsed', (call, response, className) => {
  const summary = new Summary(className)
    .add('status', call('status'))
    .addIfPresent('statusText', call('statusText') || undefined)
    .addIfPresent('url', call('url') || undefined);
  return withHeadersAndBody(summary, call, response);
});

export const readerOfWebSocket = fetchReader('bufferedAmount', (call, socket, className) =>
  new Summary(className)
    .add('url', call('url'))
    .add('readyState', call('readyState'))
    .addProperties(socket, keys(socket)),
);

/** `member` tells Node's class from most others of its name. */
function fetchReader(member: string, read: FetchReader): (prototype: object) => Reader | undefined {
  return (prototype) => {
    if (!hasOwn(prototype, member) || !hasSignature(prototype)) return undefined;
    return (object, className) => {
      if (!canBeClassified(object) || !areFetchBuiltInsIntact())
        return Summary.unreadable(className);
      const call: Call = (key, argument) => {
        const method = ownMember(prototype, key, SIGNATURE);
        return method ? method(object, argument, undefined) : UNREADABLE;
      };
      return read(call, object, className, prototype) ?? Summary.unreadable(className);
    };
  };
}

function hasSignature(prototype: object): boolean {
  const isSigned = (key: string): boolean => ownMember(prototype, key, SIGNATURE) !== undefined;
  return isSigned('has') || isSigned('body') || isSigned('readyState');
}

/**
 * Iterating over headers fills a cache, after which `assert.deepStrictEqual` finds two responses
 * unequal. Their method for `console.log` leaves no mark. It hands an object with the headers to
 * `util.formatWithOptions`, so for the length of the call we put a function of ours in its place.
 */
function fieldsOfHeaders(headers: object, prototype: object): object | undefined {
  const print = ownMember(prototype, INSPECT, 'util.formatWithOptions(options, this.#headersList');
  const format = getOwnPropertyDescriptor(util, 'formatWithOptions');
  if (!print || !format || ownValue(format, 'writable') !== true) return undefined;
  let fields: object | undefined;
  try {
    util.formatWithOptions = (_options, value) => {
      fields = value as object;
      return '';
    };
    print(headers, 0, { depth: 0 });
  } finally {
    util.formatWithOptions = format.value as typeof util.formatWithOptions;
  }
  return fields;
}

function entries(call: Call, summary: Summary): Summary | undefined {
  const result = call('forEach', (value: unknown, name: string) => void summary.add(name, value));
  return result === UNREADABLE ? undefined : summary;
}

function withHeadersAndBody(summary: Summary, call: Call, message: object): Summary {
  summary.add('headers', call('headers'));
  const stream = call('body');
  if (isObject(stream)) {
    // Before Node 24, the text or the bytes that a body was made from are within reach.
    const source = ownValue(ownValue(symbolValue(message, 'state'), 'body'), 'source');
    summary.add('body', source ?? stream).add('bodyUsed', call('bodyUsed'));
  }
  return summary.addProperties(message, keys(message));
}
