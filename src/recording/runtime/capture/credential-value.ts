// Judges the value of a name such as `token` or `tokens`, which may or may not be a secret.
import { looksLikeCredential } from '../../../common/secrets/credential-text';
import {
  getPrototypeOf,
  isArray,
  min,
  typedArrayLength,
  typedArrayName,
  uncurry,
} from '../builtins';
import { dataElementAt } from '../properties';
import { kinds } from '../seam/object-kinds';

const MAX_JUDGED_CHARACTERS = 200;
const MAX_JUDGED_ELEMENTS = 8;
const MIN_TOKEN_BYTES = 16;

type NextFunction = (iterator: never) => IteratorResult<unknown, unknown>;

const OBJECT_PROTOTYPE = Object.prototype;
const mapValues = uncurry(Map.prototype.values);
const setValues = uncurry(Set.prototype.values);
const nextOfMap: NextFunction = uncurry(new Map().values().next);
const nextOfSet: NextFunction = uncurry(new Set().values().next);

/** A collection is a secret if each of its first values is. Any other object is none. */
export function isCredential(name: string, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return isCredentialText(value);
  if (kinds.isProxy(value) || getPrototypeOf(value) === OBJECT_PROTOTYPE) return false;
  if (isArray(value)) {
    const count = min(value.length, MAX_JUDGED_ELEMENTS);
    for (let i = 0; i < count; i++) if (!isCredentialText(dataElementAt(value, i))) return false;
    return count > 0;
  }
  // The bytes of `tokens` are a language model's input.
  if (isBytes(value))
    return name[name.length - 1] !== 's' && typedArrayLength(value) >= MIN_TOKEN_BYTES;
  if (kinds.isSet(value)) return yieldsCredentials(setValues(value), nextOfSet);
  return kinds.isMap(value) && yieldsCredentials(mapValues(value), nextOfMap);
}

export function isBytes(value: unknown): value is Uint8Array {
  return typedArrayName(value) === 'Uint8Array';
}

function yieldsCredentials(iterator: object, next: NextFunction): boolean {
  for (let i = 0; i < MAX_JUDGED_ELEMENTS; i++) {
    const { done, value } = next(iterator as never);
    if (done) return i > 0;
    if (!isCredentialText(value)) return false;
  }
  return true;
}

function isCredentialText(value: unknown): boolean {
  if (typeof value !== 'string') return false;
  return looksLikeCredential(value, 0, min(value.length, MAX_JUDGED_CHARACTERS));
}
