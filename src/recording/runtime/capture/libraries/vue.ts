// Vue's refs. Reading `value` would subscribe the running effect, so the fields behind it are read.
// Vue's reactive objects need no reader, since they are proxies of the plain data.
import { getOwnPropertyDescriptor, getPrototypeOf, hasOwn } from '../../builtins';
import { isDataProperty, isObject, ownValue } from '../../properties';
import { kinds } from '../../seam/object-kinds';
import { Summary, type Reader } from '../../seam/summary';

/** A minified build renames classes, so any base class with an accessor `value` may be a ref's. */
export function vueReaderFor(prototype: object): Reader | undefined {
  const property = getOwnPropertyDescriptor(prototype, 'value');
  if (!property || isDataProperty(property)) return undefined;
  const base = getPrototypeOf(prototype);
  return base && !kinds.isProxy(base) && getPrototypeOf(base) === null ? readRef : undefined;
}

function readRef(ref: object): Summary | undefined {
  if (ownValue(ref, '__v_isRef') !== true) return undefined;
  if (hasOwn(ref, '_rawValue')) return new Summary('Ref').add('value', ownValue(ref, '_rawValue'));
  const property = propertyBehind(ref);
  if (property) return new Summary('Ref').add('value', property.value);
  // Only the program's code could say what the value is now.
  const label = hasOwn(ref, 'effect') ? 'ComputedRef' : 'Ref';
  return new Summary(label).add('lastValue', ownValue(ref, '_value'));
}

/** `toRef(object, key)` stands for a property. */
function propertyBehind(ref: object): PropertyDescriptor | undefined {
  const object = ownValue(ref, '_object');
  const key = ownValue(ref, '_key');
  if (!isObject(object) || isObject(key)) return undefined;
  const target = kinds.isProxy(object) ? kinds.targetOfProxy?.(object) : object;
  const property = target && getOwnPropertyDescriptor(target, key as PropertyKey);
  return property && isDataProperty(property) ? property : undefined;
}
