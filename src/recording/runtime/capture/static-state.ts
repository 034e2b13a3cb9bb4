// A class is normally shown as `[class Name]`. As the `this` of a static method it is shown with its
// static fields instead, since those are what such a method reads and changes.
import { ANONYMOUS_NAME } from '../../../common/model/site';
import { getOwnPropertyDescriptor, getPrototypeOf, hasOwn, some } from '../builtins';
import { dropObjectPrototype } from '../drop-object-prototype';
import { dataValueOf, isDataProperty } from '../properties';
import { kinds } from '../seam/object-kinds';
import { isRangeError } from './describe';
import { keysOfObject, type ListedKey } from './listed-keys';
import { readLoweredField, unboxed, type AddField, type PrivateField } from './private-fields';
import type { Snapshot } from './snapshot';
import type { Tape } from './tape';

/**
 * Trace code that reports the private static fields of `type`. For one that a compiler has lowered,
 * it gives the `storage`: a box, a `WeakMap` or, until the field is set, nothing.
 */
export type StaticReader = (
  type: object,
  add: AddField,
  addLowered: (name: string, storage: object | undefined, isBoxed: boolean) => void,
) => void;

export class StaticState {
  static {
    dropObjectPrototype(this);
  }

  readonly #type: object;

  private constructor(
    type: object,
    private readonly read: StaticReader | undefined,
  ) {
    this.#type = type;
  }

  /** There is none if a static method was called on something that is not a class. */
  static of(receiver: unknown, read: StaticReader | undefined): StaticState | undefined {
    return isClass(receiver) ? new StaticState(receiver, read) : undefined;
  }

  /** Unlike `instanceof`, this runs no trap of a proxy. */
  static is(object: object): object is StaticState {
    return #type in object;
  }

  copyWith(snapshot: Snapshot): Tape {
    const type = this.#type;
    const name = dataValueOf(getOwnPropertyDescriptor(type, 'name'));
    const label = `class ${typeof name === 'string' && name !== '' ? name : ANONYMOUS_NAME}`;
    return snapshot.ofClass(type, label, stateKeysOf(type), this.otherFields());
  }

  /** The inherited fields and the private ones. The method may be that of a base class. */
  private otherFields(): PrivateField[] {
    const fields: PrivateField[] = [];
    for (let base = getPrototypeOf(this.#type); isClass(base); base = getPrototypeOf(base)) {
      this.addInheritedFields(base, fields);
    }
    for (let owner: unknown = this.#type; isClass(owner); owner = getPrototypeOf(owner)) {
      this.addPrivateFields(owner, fields);
    }
    return fields;
  }

  private addPrivateFields(owner: object, fields: PrivateField[]): void {
    // A field that is unreadable, or in a box, does not say whose it is. It is added only once.
    const isFirst = owner === this.#type;
    const add: AddField = (name, value, isUnreadable = false) => {
      if (isFirst || !isUnreadable) fields[fields.length] = { name, value, isUnreadable };
    };
    try {
      this.read?.(owner, add, (name, storage, isBoxed) => {
        if (storage === undefined) return;
        const isBox = isBoxed && !kinds.isWeakMap(storage);
        if (!isBox) readLoweredField(owner, [name, storage, isBoxed], add);
        else if (isFirst) add(name, unboxed(storage));
      });
    } catch (error) {
      // Compiled for an older target, the reader throws at a field that is not yet set. But fields
      // that a full stack has left out would look like a change.
      if (isRangeError(error)) throw error;
    }
  }

  private addInheritedFields(base: object, fields: PrivateField[]): void {
    const keys = stateKeysOf(base);
    for (let i = 0; i < keys.length; i++) {
      const name = keys[i]!;
      const isOverridden = hasOwn(this.#type, name) || some(fields, (field) => field.name === name);
      const property = getOwnPropertyDescriptor(base, name)!;
      if (typeof name !== 'string' || isOverridden || !isDataProperty(property)) continue;
      fields[fields.length] = { name, value: property.value, isUnreadable: false };
    }
  }
}

function isClass(value: unknown): value is object {
  return typeof value === 'function' && !kinds.isProxy(value);
}

/** Functions are left out. They are not state, and for ES5 every static method is such a key. */
function stateKeysOf(type: object): ListedKey[] {
  const all = keysOfObject(type);
  const kept: ListedKey[] = [];
  for (let i = 0; i < all.length; i++) {
    const value = dataValueOf(getOwnPropertyDescriptor(type, all[i]!));
    if (typeof value !== 'function') kept[kept.length] = all[i]!;
  }
  return kept;
}
