import { getPrototypeOf, kinds, SafeWeakMap } from '../builtins';
import { runIn } from '../context';
import { currentScope } from '../current-scope';

type Formatter = (value: unknown) => unknown;

let formatters: WeakMap<object, Formatter> | undefined;

export function addFormatter(prototype: object, format: Formatter): void {
  // At level 0, since a printer that is itself traced would record its argument for ever.
  const quietly: Formatter = (value) => runIn(currentScope().withLevel(0), () => format(value));
  (formatters ??= new SafeWeakMap()).set(prototype, quietly);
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
