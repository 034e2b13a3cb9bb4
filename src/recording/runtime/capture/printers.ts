import { getPrototypeOf, kinds, SafeWeakMap } from '../builtins';

type Formatter = (value: unknown) => unknown;

let formatters: WeakMap<object, Formatter> | undefined;

export function addFormatter(prototype: object, format: Formatter): void {
  (formatters ??= new SafeWeakMap()).set(prototype, format);
}

/** The printer that the program gave for the nearest class of `object`. */
export function formatterFor(object: object): Formatter | undefined {
  if (!formatters) return undefined;
  for (let at = getPrototypeOf(object); at && !kinds.isProxy(at); at = getPrototypeOf(at)) {
    const format = formatters.get(at);
    if (format) return format;
  }
  return undefined;
}
