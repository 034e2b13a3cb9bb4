// Numbers the program's objects, so that a trace can say that two values are the same object.
import type { ObjectIdentity } from '../../../common/format/codes';
import { SafeWeakMap } from '../builtins';
import { ReturnsTarget } from '../returns-target';

let lastIdentity: ObjectIdentity = 0;
/** For the objects that refuse a private field, such as WebAssembly's structs. */
let refusers: WeakMap<object, ObjectIdentity> | undefined;

/**
 * The number is kept in a private field of the object itself. A weak map would take four times as
 * long, and hundreds of times as long once it holds a few million objects.
 */
class Numbered extends ReturnsTarget {
  readonly #typetraceId: ObjectIdentity = ++lastIdentity;

  /** The default constructor would spread its arguments, through the program's array iterator. */
  constructor(target: object) {
    super(target);
  }

  static identityOf(this: void, object: object): ObjectIdentity {
    if (#typetraceId in object) return object.#typetraceId;
    const known = refusers?.get(object);
    if (known !== undefined) return known;
    try {
      return new Numbered(object).#typetraceId;
    } catch {
      (refusers ??= new SafeWeakMap()).set(object, ++lastIdentity);
      return lastIdentity;
    }
  }
}

/** Runs none of the program's code, even for a proxy, and does not keep the object alive. */
export const { identityOf } = Numbered;
