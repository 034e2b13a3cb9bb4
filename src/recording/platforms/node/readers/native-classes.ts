// The classes whose getters and methods are native, and so can be called without running any script.
import { getOwnPropertyDescriptor, hasOwn, keys, uncurry } from '../../../runtime/builtins';
import {
  dataValueOf,
  isDataProperty,
  isNativeFunction,
  ownValue,
} from '../../../runtime/properties';
import { Summary } from '../../../runtime/seam/summary';
import { copiedList } from './copied-list';
import type { ReaderFactory } from './field-readers';
import { canBeClassified, functionAt, type Member } from './safe-calls';

/** A native function that was moved here from elsewhere has another name, and may do anything. */
function nativeMember(prototype: object, key: string): Member | undefined {
  const member = functionAt(prototype, key);
  const name = ownValue(member, 'name');
  const isGenuine = isNativeFunction(member) && (name === key || name === `get ${key}`);
  return isGenuine ? uncurry(member as () => unknown) : undefined;
}

/** The getters of `URLPattern` have no names, but they cannot be replaced. */
export function fixedGetter(prototype: object, key: string): Member | undefined {
  const property = getOwnPropertyDescriptor(prototype, key);
  if (!property || property.configurable || isDataProperty(property)) return undefined;
  return property.get && uncurry(property.get);
}

function hasNativeConstructor(prototype: object): boolean {
  return isNativeFunction(dataValueOf(getOwnPropertyDescriptor(prototype, 'constructor')));
}

/** Reads the result of a getter for each of `fields`. */
export function byNativeGetters(fields: string[], getterOf = nativeMember): ReaderFactory {
  return (prototype) => {
    if (!hasNativeConstructor(prototype)) return undefined;
    return (object, className) => {
      const summary = new Summary(className);
      for (let i = 0; i < fields.length; i++) {
        const get = getterOf(prototype, fields[i]!);
        if (!get) return undefined;
        summary.addIfPresent(fields[i]!, get(object));
      }
      return summary.addProperties(object, keys(object));
    };
  };
}

/** For the formatters of `Intl`, which read as their resolved options. */
export const readerOfFormatter: ReaderFactory = (prototype) => {
  if (!hasNativeConstructor(prototype) || !hasOwn(prototype, 'resolvedOptions')) return undefined;
  return (formatter, className) => {
    const resolve = nativeMember(prototype, 'resolvedOptions');
    if (!resolve || !canBeClassified(formatter)) return undefined;
    const options = resolve(formatter) as object;
    const summary = new Summary(className);
    const names = keys(options);
    for (let i = 0; i < names.length; i++) {
      summary.add(names[i], copiedList(ownValue(options, names[i]!)));
    }
    return summary.addProperties(formatter, keys(formatter));
  };
};

export const readerOfLocale: ReaderFactory = (prototype) => {
  if (!hasNativeConstructor(prototype)) return undefined;
  return (locale, className) => {
    const tag = nativeMember(prototype, 'toString')?.(locale);
    return typeof tag === 'string' ? `${className} ${tag}` : undefined;
  };
};
