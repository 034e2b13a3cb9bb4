// The classes that Node shares with browsers, other than those of `fetch` and the streams.
import { atob } from 'node:buffer';
import { URL, URLSearchParams } from 'node:url';
import { Shape } from '../../../../common/format/codes';
import { getPrototypeOf, keys, uncurry, uncurryGetter } from '../../../runtime/builtins';
import { hasSymbol, ownValue, symbolValue } from '../../../runtime/properties';
import { Summary, UNREADABLE, type Reader } from '../../../runtime/seam/summary';
import { ownMember } from './safe-calls';

export const URL_PROTOTYPE = URL.prototype;
const hrefOf = uncurryGetter<string>(URL_PROTOTYPE, 'href');
const usernameOf = uncurryGetter<string>(URL_PROTOTYPE, 'username');
const passwordOf = uncurryGetter<string>(URL_PROTOTYPE, 'password');
const protocolOf = uncurryGetter<string>(URL_PROTOTYPE, 'protocol');
const hostOf = uncurryGetter<string>(URL_PROTOTYPE, 'host');
const pathnameOf = uncurryGetter<string>(URL_PROTOTYPE, 'pathname');
const searchOf = uncurryGetter<string>(URL_PROTOTYPE, 'search');
const hashOf = uncurryGetter<string>(URL_PROTOTYPE, 'hash');

export const SEARCH_PARAMS_PROTOTYPE = URLSearchParams.prototype;
export const forEachSearchParam = uncurry(SEARCH_PARAMS_PROTOTYPE.forEach);

export const DOM_EXCEPTION_PROTOTYPE = domExceptionPrototype();
const domNameOf = uncurryGetter<string>(DOM_EXCEPTION_PROTOTYPE, 'name');
const domMessageOf = uncurryGetter<string>(DOM_EXCEPTION_PROTOTYPE, 'message');

/**
 * Has Node throw its own, since a test environment such as happy-dom may have replaced the global.
 */
function domExceptionPrototype(): object {
  try {
    atob('not base64!');
  } catch (error) {
    return getPrototypeOf(error as object)!;
  }
  return DOMException.prototype;
}

/** The user name and the password are left out. */
export function urlText(url: object, className: string): string {
  if (usernameOf(url) === '' && passwordOf(url) === '') return `${className} ${hrefOf(url)}`;
  const origin = `${protocolOf(url)}//${hostOf(url)}`;
  return `${className} ${origin}${pathnameOf(url)}${searchOf(url)}${hashOf(url)}`;
}

export function domExceptionText(error: object): string {
  return `${domNameOf(error)}: ${domMessageOf(error)}`;
}

export function readDomException(error: object): Summary {
  return new Summary(domExceptionText(error), Shape.Error);
}

export function readSearchParams(params: object, className: string): Summary {
  const summary = new Summary(className, Shape.Map);
  forEachSearchParam(params as URLSearchParams, (value, name) => void summary.add(name, value));
  return summary;
}

/** A blob's bytes can only be had asynchronously. */
export function readBlob(blob: object, className: string): Summary | undefined {
  return blobSummary(new Summary(className), blob);
}

export function readerOfFile(prototype: object): Reader {
  return (file, className) => {
    const getName = ownMember(prototype, 'name', 'return this.#name;');
    const name = ownValue(symbolValue(file, 'state'), 'name') ?? getName?.(file) ?? UNREADABLE;
    return blobSummary(new Summary(className).add('name', name), file);
  };
}

function blobSummary(summary: Summary, blob: object): Summary | undefined {
  const size = symbolValue(blob, 'kLength');
  if (typeof size !== 'number') return undefined;
  summary.add('size', size).add('type', symbolValue(blob, 'kType'));
  if (size > 0) summary.add('bytes', UNREADABLE);
  return summary.addProperties(blob, keys(blob));
}

export function readerOfAbortController(prototype: object): Reader {
  return (controller, className) => {
    // The getter makes the signal if there is none yet, which the program cannot tell.
    const getSignal = ownMember(prototype, 'signal', 'this.#signal ??=');
    if (!getSignal) return undefined;
    const summary = new Summary(className).add('signal', getSignal(controller));
    return summary.addProperties(controller, keys(controller));
  };
}

export function readerOfAbortSignal(prototype: object): Reader {
  return (signal, className) => {
    if (typeof symbolValue(signal, 'kAborted') !== 'boolean') return undefined;
    // A signal from `AbortSignal.any` may learn only when it is asked that a source has aborted.
    const getAborted = ownMember(prototype, 'aborted', 'validateThisAbortSignal(this)');
    const isAborted = getAborted ? getAborted(signal) : symbolValue(signal, 'kAborted');
    const summary = new Summary(className).add('aborted', isAborted);
    if (isAborted) summary.add('reason', symbolValue(signal, 'kReason'));
    return summary.addProperties(signal, keys(signal));
  };
}

export function readEvent(event: object, className: string): Summary | undefined {
  const type = symbolValue(event, 'type');
  if (typeof type !== 'string') return undefined;
  const names = keys(event);
  const summary = new Summary(className).add('type', type).addProperties(event, names);
  // A subclass with no properties keeps whatever it adds out of sight.
  return className === 'Event' || names.length > 0 ? summary : summary.add(undefined, UNREADABLE);
}

export function readerOfMediaType(prototype: object): Reader {
  return (type, className) => {
    const getEssence = ownMember(prototype, 'essence', 'return `${this.#type}/${this.#subtype}`;');
    const essence = getEssence?.(type);
    if (essence === undefined) return undefined;
    return new Summary(className).add('essence', essence).add('params', UNREADABLE);
  };
}

/** Its own properties under symbols are only Node's lists of listeners. */
export function readEventTarget(target: object, className: string): Summary | undefined {
  if (!hasSymbol(target, 'kEvents')) return undefined;
  const names = keys(target);
  if (names.length === 0) return Summary.unreadable(className);
  return new Summary(className).addProperties(target, names);
}
