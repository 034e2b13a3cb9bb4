// Tells from the text of a class that it has private fields which we cannot read, so that its
// instances do not look complete. It uses no regular expression, as a match would set `RegExp.$1`.
import { getOwnPropertyDescriptor, getPrototypeOf, slice, some, uncurry } from '../builtins';
import { dataValueOf } from '../properties';
import { kinds } from '../seam/object-kinds';

const textOfFunction = uncurry(Function.prototype.toString);
const indexOf = uncurry(String.prototype.indexOf);
const endsWith = uncurry(String.prototype.endsWith);

/** The calls by which an instrumented class lets us read its fields. */
const TRACE_CODE = ['.privateFields(', '.loweredFields('];

/** What Babel, SWC and esbuild make of private fields for an older target. */
const LOWERED_CODE = [
  '_classPrivateFieldInitSpec',
  '_classPrivateFieldLooseBase',
  '_class_private_field_init',
  '__privateGet(this',
  '__privateSet(this',
];

const BEFORE_OTHER_NAMES = ['.', 'static', 'static '];
const AFTER_FIELD_NAME = '=;}\r\n';
const AFTER_ANY_NAME = `${AFTER_FIELD_NAME} \t(`;

/** Whether any class along the chain that starts at `prototype` has such fields. */
export function hidesPrivateFields(prototype: object | null): boolean {
  if (!prototype || kinds.isProxy(prototype)) return false;
  const type = dataValueOf(getOwnPropertyDescriptor(prototype, 'constructor'));
  const hides = typeof type === 'function' && hasUnreadableFields(textOfFunction(type));
  return hides || hidesPrivateFields(getPrototypeOf(prototype));
}

function hasUnreadableFields(classText: string): boolean {
  const has = (part: string): boolean => indexOf(classText, part) >= 0;
  if (some(TRACE_CODE, has)) return false;
  // tsc ends the call of its helper with "f" for a field of an instance.
  const isLoweredByTsc = has('__classPrivateField') && has('"f")');
  return isLoweredByTsc || some(LOWERED_CODE, has) || declaresPrivateField(classText);
}

/** Looks for `#name =` or `#name;`. The name must also be used, which a colour in a string is not. */
function declaresPrivateField(text: string): boolean {
  for (let start = indexOf(text, '#'); start >= 0; start = indexOf(text, '#', start + 1)) {
    if (some(BEFORE_OTHER_NAMES, (word) => endsWith(text, word, start))) continue;
    let end = start + 1;
    while (end < text.length && indexOf(AFTER_ANY_NAME, text[end]!) < 0) end++;
    const next = text[text[end] === ' ' ? end + 1 : end] ?? ';';
    const isDeclared = end > start + 1 && indexOf(AFTER_FIELD_NAME, next) >= 0;
    if (isDeclared && indexOf(text, `.${slice(text, start, end)}`) >= 0) return true;
  }
  return false;
}
