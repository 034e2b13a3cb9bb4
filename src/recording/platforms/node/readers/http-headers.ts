// The headers and the query of Node's HTTP messages, as objects whose keys are their names.
import { URLSearchParams } from 'node:url';
import { indexOf, keys, slice, toLowerCase } from '../../../runtime/builtins';
import { isObject, ownValue, symbolValue } from '../../../runtime/properties';
import { kinds } from '../../../runtime/seam/object-kinds';
import { Summary } from '../../../runtime/seam/summary';
import { anyOf } from './added-properties';
import { copiedList } from './copied-list';
import { forEachSearchParam } from './web-classes';

const SearchParams = URLSearchParams;
const { create } = Object;

/** Names with all their values, in the order of their first appearance. */
type Fields = Record<string, string[] | undefined>;

/**
 * Node makes the object `headers` when it is first asked for, and the program may then change it.
 * The summary is the same before and after that moment.
 */
export function incomingHeaders(message: object): Summary {
  const headers = symbolValue(message, 'kHeaders');
  if (isObject(headers) && !kinds.isProxy(headers)) return copyOfHeaders(headers);
  const list = ownValue(message, 'rawHeaders');
  const fields = create(null) as Fields;
  for (let i = 0; typeof ownValue(list, i + 1) === 'string'; i += 2) {
    addField(fields, toLowerCase(ownValue(list, i)), ownValue(list, i + 1) as string);
  }
  return summaryOfFields(fields, headerValue);
}

export function copyOfHeaders(headers: object): Summary {
  const summary = new Summary();
  const names = keys(headers);
  for (let i = 0; i < names.length; i++)
    summary.add(names[i], copiedList(ownValue(headers, names[i]!)));
  return summary;
}

export function outgoingHeaders(message: object): Summary {
  const headers = symbolValue(message, 'kOutHeaders');
  if (!isObject(headers)) return parsedHead(ownValue(message, '_header'));
  const summary = new Summary();
  const names = keys(headers);
  // Each property is a pair of the name as it was written and the value.
  for (let i = 0; i < names.length; i++) {
    summary.add(names[i], copiedList(ownValue(ownValue(headers, names[i]!), 1)));
  }
  return summary;
}

/** Node adds these as it sends a message. `getHeaders` omits them too, and a date spoils a diff. */
const isAutomatic = anyOf('date connection keep-alive transfer-encoding');

/** Headers that were only ever passed to `writeHead` are kept only as the text that was sent. */
function parsedHead(head: unknown): Summary {
  const fields = create(null) as Fields;
  const text = typeof head === 'string' ? head : '';
  let start = indexOf(text, '\r\n') + 2;
  for (let end; (end = indexOf(text, '\r\n', start)) > start; start = end + 2) {
    const colon = indexOf(text, ': ', start);
    const name = toLowerCase(slice(text, start, colon));
    if (!isAutomatic(name, undefined)) addField(fields, name, slice(text, colon + 2, end));
  }
  return summaryOfFields(fields, headerValue);
}

/** As `node:querystring` has it: a name that is repeated has an array. */
export function queryOf(url: string): Summary {
  const fields = create(null) as Fields;
  const end = indexOf(`${url}#`, '#');
  const start = indexOf(url, '?');
  const params = new SearchParams(start < 0 ? '' : slice(url, start, end));
  forEachSearchParam(params, (value, name) => addField(fields, name, value));
  return summaryOfFields(fields, (_name, values) =>
    values.length > 1 ? copiedList(values) : values[0],
  );
}

function headerValue(name: string, values: string[]): unknown {
  if (name === 'set-cookie') return copiedList(values);
  let text = values[0]!;
  for (let i = 1; i < values.length; i++) text += (name === 'cookie' ? '; ' : ', ') + values[i];
  return text;
}

function addField(fields: Fields, name: string, value: string): void {
  const values = (fields[name] ??= []);
  values[values.length] = value;
}

function summaryOfFields(
  fields: Fields,
  valueOf: (name: string, values: string[]) => unknown,
): Summary {
  const summary = new Summary();
  const names = keys(fields);
  for (let i = 0; i < names.length; i++)
    summary.add(names[i], valueOf(names[i]!, fields[names[i]!]!));
  return summary;
}
