// Node's tests for kinds of object, and the texts of the classes that Node adds to the language.
import { atob, Buffer } from 'node:buffer';
import { URL } from 'node:url';
import { types } from 'node:util';
import { getPrototypeOf, uncurryGetter } from '../../runtime/builtins';
import type { ObjectKinds } from '../../runtime/seam/object-kinds';

const BUFFER_PROTOTYPE: unknown = Buffer.prototype;

const protocolOf = uncurryGetter<string>(URL.prototype, 'protocol');
const hostOf = uncurryGetter<string>(URL.prototype, 'host');
const pathnameOf = uncurryGetter<string>(URL.prototype, 'pathname');
const searchOf = uncurryGetter<string>(URL.prototype, 'search');
const hashOf = uncurryGetter<string>(URL.prototype, 'hash');

const DOM_EXCEPTION_PROTOTYPE = domExceptionPrototype();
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
function urlText(url: object): string {
  return `URL ${protocolOf(url)}//${hostOf(url)}${pathnameOf(url)}${searchOf(url)}${hashOf(url)}`;
}

export const nodeObjectKinds: ObjectKinds = {
  // This is a copy, so the program's later patches of `util.types` do not reach it.
  ...types,

  isRawBytes: (typedArray) => getPrototypeOf(typedArray) === BUFFER_PROTOTYPE,

  hostObjectText(object) {
    return getPrototypeOf(object) === URL.prototype ? urlText(object) : undefined;
  },

  hostErrorText(object) {
    if (getPrototypeOf(object) !== DOM_EXCEPTION_PROTOTYPE) return undefined;
    return `${domNameOf(object)}: ${domMessageOf(object)}`;
  },
};
