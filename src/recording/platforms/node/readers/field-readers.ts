// Builds the reader for a class of which a few fields say all that is worth knowing.
import { hasOwn } from '../../../runtime/builtins';
import { hasSymbol, ownValue, symbolValue } from '../../../runtime/properties';
import { Summary, UNREADABLE, type Reader } from '../../../runtime/seam/summary';
import { internalOr, withAdded } from './added-properties';
import { ownMember } from './safe-calls';

export type ReaderFactory = (prototype: object) => Reader | undefined;

/** Finds the value for `key`, or gives `undefined` if this version of Node keeps it elsewhere. */
export type Source = (object: object, key: string, prototype: object) => unknown;

export const own: Source = (object, key) => ownValue(object, key);

/** The value under a symbol of Node's, or a property of that value. */
export function underSymbol(description: string, innerKey?: string): Source {
  return (object) => {
    const value = symbolValue(object, description);
    return innerKey === undefined ? value : ownValue(value, innerKey);
  };
}

/** The result of the class's getter, if that has `signature` in its source. */
export function byGetter(signature: string): Source {
  return (object, key, prototype) => ownMember(prototype, key, signature)?.(object);
}

export function firstOf(first: Source, second: Source): Source {
  return (object, key, prototype) =>
    first(object, key, prototype) ?? second(object, key, prototype);
}

export interface ClassLayout {
  /**
   * The description of a symbol that Node's instances have. It tells them from those of a program's
   * class of the same name. Without this or `key`, the fields have to.
   */
  symbol?: string;
  /** A property that does the same, for a class that has no such symbol. */
  key?: string;
  fields?: Record<string, Source>;
  /** Node's own string keys, with spaces between. Any others were added by the program. */
  internal?: string;
  /** The fields are not all that a developer would want to see. */
  isPartial?: boolean;
}

export function withLayout(layout: ClassLayout): ReaderFactory {
  const { symbol, key, fields = {}, internal = '', isPartial = false } = layout;
  const keys = Object.keys(fields);
  const isNodesKey = internalOr('domain', internal, ...keys);
  const isMarked = symbol !== undefined || key !== undefined;
  return (prototype) => (object, className) => {
    if (symbol !== undefined && !hasSymbol(object, symbol)) return undefined;
    if (key !== undefined && !hasOwn(object, key)) return undefined;
    const summary = new Summary(className);
    for (let i = 0; i < keys.length; i++) {
      summary.addIfPresent(keys[i]!, fields[keys[i]!]!(object, keys[i]!, prototype));
    }
    const hasFields = summary.parts.length > 0;
    if (!hasFields && !isMarked) return undefined;
    withAdded(summary, object, isNodesKey);
    return isPartial || !hasFields ? summary.add(undefined, UNREADABLE) : summary;
  };
}
