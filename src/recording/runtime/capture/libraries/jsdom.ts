// jsdom's classes, which replace Node's in many tests. Each object keeps its contents in another,
// under `Symbol(impl)`. Its getters are a package's code, so only that object's fields are read.
import { Shape } from '../../../../common/format/codes';
import { hasOwn, indexOf, isArray, keys, typedArrayLength, uncurry } from '../../builtins';
import { isObject, ownValue, symbolValue } from '../../properties';
import { kinds } from '../../seam/object-kinds';
import { Summary, type Reader } from '../../seam/summary';

type ImplReader = (impl: object, className: string) => Summary | string;

const forEachOfMap = uncurry(Map.prototype.forEach);
const { toStringTag } = Symbol;

const READERS = Object.assign(Object.create(null) as Record<string, ImplReader | undefined>, {
  URL: (impl, name) => `${name} ${urlText(ownValue(impl, '_url'))}`,
  URLSearchParams: (impl, name) => pairs(new Summary(name, Shape.Map), impl, '_list', 0, 1),
  FormData: (impl, name) => pairs(new Summary(name, Shape.Map), impl, '_entries', 'name', 'value'),
  Headers: readHeaders,
  Blob: readBlob,
  AbortController: (impl, name) => new Summary(name).add('signal', exposed(impl, 'signal')),
  AbortSignal(impl, name) {
    const reason = exposed(impl, 'reason');
    return new Summary(name).add('aborted', reason !== undefined).addIfPresent('reason', reason);
  },
  DOMException: (impl) =>
    new Summary(`${textOf(impl, 'name')}: ${textOf(impl, 'message')}`, Shape.Error),
  Event: (impl, name) =>
    new Summary(name)
      .add('type', ownValue(impl, 'type'))
      .addIfPresent('target', exposed(impl, 'target'))
      .addIfPresent('detail', ownValue(impl, 'detail')),
  CharacterData: (impl, name) => new Summary(name).add('data', ownValue(impl, '_data')),
  Element: (impl, name) =>
    new Summary(name)
      .add('localName', ownValue(impl, '_localName'))
      .add('attributes', pairs(new Summary(), impl, '_attributeList', '_localName', '_value')),
} satisfies Record<string, ImplReader>);

export function jsdomReaderFor(prototype: object, className: string): Reader | undefined {
  const read = READERS[className];
  if (!read || !hasOwn(prototype, toStringTag)) return undefined;
  return (object, name) => {
    const impl = symbolValue(object, 'impl');
    if (!isObject(impl)) return undefined;
    const summary = read(impl, name);
    const hasProperties = typeof summary !== 'string' && summary.shape === Shape.Object;
    return hasProperties ? summary.addProperties(object, keys(object), isLeftOut) : summary;
  };
}

/** React hangs its whole tree on each element, and each event has a getter `isTrusted`. */
function isLeftOut(key: PropertyKey): boolean {
  return key === 'isTrusted' || (typeof key === 'string' && indexOf(key, '__react') === 0);
}

function readHeaders(impl: object, className: string): Summary {
  const summary = new Summary(className);
  const headers = ownValue(ownValue(impl, 'headersList'), 'headers') as Map<string, unknown>;
  forEachOfMap(headers, (values, name) => summary.add(name, joined(values, ', ')));
  return summary;
}

function readBlob(impl: object, className: string): Summary {
  const bytes = ownValue(impl, '_buffer') ?? ownValue(impl, '_bytes');
  return new Summary(className)
    .addIfPresent('name', ownValue(impl, 'name'))
    .add('size', typedArrayLength(bytes))
    .add('type', ownValue(impl, 'type'))
    .add('bytes', bytes);
}

/** The user name and the password are left out. */
function urlText(url: unknown): string {
  const part = (prefix: string, key: string): string =>
    ownValue(url, key) === null ? '' : prefix + textOf(url, key);
  const path = ownValue(url, 'path');
  const pathText = typeof path === 'string' ? path : `/${joined(path, '/')}`;
  const host = part('//', 'host') + part(':', 'port');
  return `${textOf(url, 'scheme')}:${host}${pathText}${part('?', 'query')}${part('#', 'fragment')}`;
}

/** Adds an entry for each item of the list `impl[listKey]`. */
function pairs(
  summary: Summary,
  impl: object,
  listKey: string,
  nameKey: PropertyKey,
  valueKey: PropertyKey,
): Summary {
  const list = ownValue(impl, listKey);
  for (let i = 0; i < lengthOf(list); i++) {
    const item = ownValue(list, i);
    summary.add(textOf(item, nameKey), exposed(item, valueKey));
  }
  return summary;
}

function joined(list: unknown, separator: string): string {
  let text = '';
  for (let i = 0; i < lengthOf(list); i++) text += (i > 0 ? separator : '') + textOf(list, i);
  return text;
}

/** A field as the program sees it, which for an inner object is its wrapper. */
function exposed(owner: unknown, key: PropertyKey): unknown {
  const value = ownValue(owner, key);
  return symbolValue(value, 'wrapper') ?? value;
}

// These two throw if a version of jsdom has other fields, and the object then reads as unreadable.

function lengthOf(list: unknown): number {
  if (kinds.isProxy(list) || !isArray(list)) throw new TypeError('Expected an array');
  return list.length;
}

function textOf(owner: unknown, key: PropertyKey): string {
  const value = ownValue(owner, key);
  if (typeof value !== 'string' && typeof value !== 'number') throw new TypeError('Expected text');
  return `${value}`;
}
