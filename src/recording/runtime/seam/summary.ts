// Some objects keep their contents out of sight, as `Headers` does, or among much else, as a socket
// does. A reader finds the contents, and gives the snapshot a summary to record instead.
import { Shape } from '../../../common/format/codes';
import { getOwnPropertyDescriptor, hasOwn } from '../builtins';
import { dropObjectPrototype } from '../drop-object-prototype';

/**
 * Returns a summary, a text for one line, or `undefined` to have the object recorded as any other.
 * It must run none of the program's code and change nothing, and two calls for an unchanged object
 * must give the same result. It may throw if the object only inherits from the class.
 */
export type Reader = (object: object, className: string) => Summary | string | undefined;

/**
 * Stands for an object. Whatever a reader makes up must be a summary or a primitive, because any
 * other object is taken for the program's and gets an identity.
 */
export class Summary {
  static {
    dropObjectPrototype(this);
  }

  proxyTarget: object | undefined = undefined;
  /** It lists the object's properties rather than a selection, so it must own up to hidden ones. */
  claimsAllFields = false;
  /** Keys and values in turn, or only values for `Shape.Array`. */
  readonly #parts: unknown[] = [];

  /**
   * With `Shape.Atom`, the label is all that is shown. With `Shape.Error`, it is the name and the
   * message, and the rest is read from the object as from any error.
   */
  constructor(
    readonly label = 'Object',
    readonly shape = Shape.Object,
  ) {}

  /** Unlike `instanceof`, this runs no trap of a proxy. */
  static is(value: unknown): value is Summary {
    return typeof value === 'object' && value !== null && #parts in value;
  }

  /** Says that there is more than can be read, as in `WeakMap { <unreadable> }`. */
  static unreadable(label: string): Summary {
    return new Summary(label).add(undefined, UNREADABLE);
  }

  /** A string of which only the start may be known. `omitted` counts the other code units. */
  static cutString(start: string, omitted: number): Summary {
    return new Summary(start, Shape.String).addElement(omitted);
  }

  /** Stands for a proxy of which only the target can be had. */
  static proxyOf(target: object): Summary {
    const summary = new Summary();
    summary.proxyTarget = target;
    return summary;
  }

  get parts(): readonly unknown[] {
    return this.#parts;
  }

  /** An object's part has no key if `key` is `undefined`. */
  add(key: unknown, value: unknown): this {
    return this.addElement(key).addElement(value);
  }

  addElement(value: unknown): this {
    this.#parts[this.#parts.length] = value;
    return this;
  }

  addIfPresent(key: string, value: unknown): this {
    return value === undefined || value === null ? this : this.add(key, value);
  }

  /** Adds own properties of `object`, which must not be a proxy. */
  addProperties(object: object, keys: PropertyKey[], isLeftOut?: PropertyTest): this {
    for (let i = 0; i < keys.length; i++) {
      const property = getOwnPropertyDescriptor(object, keys[i]!);
      if (!property) continue;
      const accessor = hasOwn(property, 'value') ? undefined : property.get ? GETTER : SETTER;
      const value: unknown = accessor ?? property.value;
      if (!isLeftOut?.(keys[i]!, value)) this.add(keys[i], value);
    }
    return this;
  }
}

export type PropertyTest = (key: PropertyKey, value: unknown) => boolean;

export const UNREADABLE = new Summary('<unreadable>', Shape.Atom);
export const GETTER = new Summary('<getter>', Shape.Atom);
const SETTER = new Summary('<setter>', Shape.Atom);
