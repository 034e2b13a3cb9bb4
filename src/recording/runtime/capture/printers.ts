// The printers that the program has registered with `formatWith`.
import { getPrototypeOf, SafeWeakMap } from '../builtins';
import { kinds } from '../seam/object-kinds';

type Printer = (value: unknown) => unknown;

/** Missing until the first printer is added, so that most programs skip the search. */
let printersByPrototype: WeakMap<object, Printer> | undefined;

export function addPrinter(prototype: object, printer: Printer): void {
  printersByPrototype ??= new SafeWeakMap();
  printersByPrototype.set(prototype, printer);
}

/** The printer for the class of `object`, or else for its nearest base class that has one. */
export function printerFor(object: object): Printer | undefined {
  if (!printersByPrototype) return undefined;
  let prototype = getPrototypeOf(object);
  while (prototype && !kinds.isProxy(prototype)) {
    const printer = printersByPrototype.get(prototype);
    if (printer) return printer;
    prototype = getPrototypeOf(prototype);
  }
  return undefined;
}
