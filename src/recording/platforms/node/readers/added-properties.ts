// Node's sockets, streams and servers have dozens of properties that are Node's own business. A
// summary leaves those out, and keeps what a framework or the program has added.
import { keys, SafeMap } from '../../../runtime/builtins';
import type { PropertyTest, Summary } from '../../../runtime/seam/summary';

/** Matches the keys in `names`, which has spaces between them. */
export function anyOf(...names: string[]): PropertyTest {
  const known = new SafeMap<PropertyKey, true>();
  for (const name of names.join(' ').trim().split(/\s+/)) known.set(name, true);
  return (key) => known.has(key);
}

/** Also matches any key that starts with `_`, and methods that were put on the object itself. */
export function internalOr(...names: string[]): PropertyTest {
  const isNamed = anyOf(...names);
  return (key, value) =>
    (key as string)[0] === '_' || typeof value === 'function' || isNamed(key, value);
}

/** Properties under symbols are always left out. */
export function withAdded(summary: Summary, object: object, isNodes: PropertyTest): Summary {
  return summary.addProperties(object, keys(object), isNodes);
}
