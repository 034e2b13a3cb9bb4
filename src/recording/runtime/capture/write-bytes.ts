// Writes typed arrays that are not tensors, and the objects that hold bytes.
import { Shape } from '../../../common/format/codes';
import { charCodeAt, isView, min, stringify, typedArrayLength, uncurryGetter } from '../builtins';
import { kinds } from '../seam/object-kinds';
import type { ValueWriter } from './value-writer';
import { writeArray } from './write-collections';

/** In UTF-8, a code unit takes at most this many bytes. */
const MAX_BYTES_PER_UNIT = 3;
/** This much is decoded beyond what is kept, so that a secret is known even if it is cut. */
const LOOKAHEAD_BYTES = 256;
const TAB = 0x09;
const CARRIAGE_RETURN = 0x0d;
const ESCAPE = 0x1b;
const DELETE = 0x7f;
const REPLACEMENT_CHARACTER = 0xfffd;

const ByteArray = Uint8Array;
const bufferOfView = uncurryGetter<ArrayBuffer>(DataView.prototype, 'buffer');
const offsetOfView = uncurryGetter<number>(DataView.prototype, 'byteOffset');
const lengthOfView = uncurryGetter<number>(DataView.prototype, 'byteLength');

/** Raw bytes that are text read `Buffer(2) "hi"`. */
export function writeTypedArray(writer: ValueWriter, array: object, className: string): void {
  const length = typedArrayLength(array);
  const { maxStringLength, redaction, isNanCheck } = writer.rules;
  const mayBeText = !isNanCheck && writer.keptCount(length) > 0;
  const byteCount = min(length, MAX_BYTES_PER_UNIT * maxStringLength + LOOKAHEAD_BYTES);
  const text = mayBeText ? kinds.decodeBytes?.(array, byteCount) : undefined;
  if (text === undefined || !isText(text, byteCount < length)) {
    return writeArray(writer, array, length, className);
  }
  const keptLength = writer.keptLength(text, maxStringLength);
  const quoted = stringify(redaction.scrub(text, keptLength));
  const label = `${className}(${length}) ${quoted}${keptLength < text.length ? '…' : ''}`;
  writer.head(array, Shape.Atom, label, 0, 0);
}

/** For an `ArrayBuffer`, a `SharedArrayBuffer` or a `DataView`. */
export function writeBytes(writer: ValueWriter, object: object, className: string): void {
  const bytes = bytesOf(object);
  if (!bytes) return writer.objectAtom(object, `${className} { <detached> }`);
  const length = typedArrayLength(bytes);
  const count = writer.keptCount(length);
  writer.head(object, Shape.Array, className, length - count, count);
  for (let i = 0; i < count; i++) writer.value(bytes[i]);
}

/** Nothing is copied. There are no bytes if the buffer was transferred, or has shrunk from a view. */
function bytesOf(object: object): Uint8Array | undefined {
  try {
    if (!isView(object)) return new ByteArray(object as ArrayBuffer);
    return new ByteArray(bufferOfView(object), offsetOfView(object), lengthOfView(object));
  } catch {
    return undefined;
  }
}

/** Text is valid UTF-8 with no control characters but white space and a terminal's escapes. */
function isText(decoded: string, isCut: boolean): boolean {
  // The cut may have split the last character.
  const end = isCut ? decoded.length - 1 : decoded.length;
  for (let i = 0; i < end; i++) {
    const code = charCodeAt(decoded, i);
    if (code === REPLACEMENT_CHARACTER || code === DELETE) return false;
    if (code < 0x20 && code !== ESCAPE && (code < TAB || code > CARRIAGE_RETURN)) return false;
  }
  return true;
}
