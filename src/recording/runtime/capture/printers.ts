// The printers that the program has registered with `formatWith`.
import { getPrototypeOf, SafeWeakMap } from '../builtins';
import { kinds } from '../seam/object-kinds';

type Printer = (value: unknown) => unknown;

interface Registration {
  printer: Printer;
  /** How many printers were added before this one. */
  index: number;
  /** The one that it has replaced, for the same class. */
  earlier: Registration | undefined;
}

/** Missing until the first printer is added, so that most programs skip the search. */
let printersByPrototype: WeakMap<object, Registration> | undefined;
/** How many printers have been added so far. */
export let printerCount = 0;
let usedCount = Infinity;

export function addPrinter(prototype: object, printer: Printer): void {
  printersByPrototype ??= new SafeWeakMap();
  const earlier = printersByPrototype.get(prototype);
  printersByPrototype.set(prototype, { printer, index: printerCount++, earlier });
}

/** Runs `capture` with the printers as they were when `printerCount` was `count`. */
export function withFirstPrinters<Result>(count: number, capture: () => Result): Result {
  const outerCount = usedCount;
  usedCount = count;
  try {
    return capture();
  } finally {
    usedCount = outerCount;
  }
}

/** The printer for the class of `object`, or else for its nearest base class that has one. */
export function printerFor(object: object): Printer | undefined {
  if (!printersByPrototype) return undefined;
  let prototype = getPrototypeOf(object);
  while (prototype && !kinds.isProxy(prototype)) {
    let found = printersByPrototype.get(prototype);
    while (found && found.index >= usedCount) found = found.earlier;
    if (found) return found.printer;
    prototype = getPrototypeOf(prototype);
  }
  return undefined;
}
