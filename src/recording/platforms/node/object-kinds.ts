// Node's tests for kinds of object, and the readers of the classes that Node adds to the language.
import { Buffer } from 'node:buffer';
import { types } from 'node:util';
import { getPrototypeOf, uncurry } from '../../runtime/builtins';
import type { ObjectKinds } from '../../runtime/seam/object-kinds';
import { targetOfProxy } from './readers/engine-slots';
import { readerFor } from './readers/reader-table';
import { DOM_EXCEPTION_PROTOTYPE, domExceptionText, URL_PROTOTYPE } from './readers/web-classes';

const BUFFER_PROTOTYPE = Buffer.prototype as { utf8Slice(start: number, end: number): string };
/** Unlike `toString`, this reads no property that the program could have patched. */
const decodeUtf8 = uncurry(BUFFER_PROTOTYPE.utf8Slice);
const { isProxy } = types;

export const nodeObjectKinds: ObjectKinds = {
  // This is a copy, so the program's later patches of `util.types` do not reach it.
  ...types,
  targetOfProxy,
  readerFor,

  isRawBytes: (typedArray) => getPrototypeOf(typedArray) === BUFFER_PROTOTYPE,

  decodeBytes(typedArray, length) {
    let level: object | null = typedArray;
    while (level && level !== BUFFER_PROTOTYPE)
      level = isProxy(level) ? null : getPrototypeOf(level);
    return level ? decodeUtf8(typedArray, 0, length) : undefined;
  },

  isHostAtom: (object) => getPrototypeOf(object) === URL_PROTOTYPE,

  hostErrorText(object) {
    if (getPrototypeOf(object) !== DOM_EXCEPTION_PROTOTYPE) return undefined;
    return domExceptionText(object);
  },
};
