// Only the code of a class can read its private fields. So each new instance of an instrumented
// class tells the runtime how to read them. ../../transform/handlers/private-fields.ts has that code.
import { getOwnPropertyDescriptor, getPrototypeOf, SafeWeakMap, uncurry } from '../builtins';
import { dataValueOf, isObject } from '../properties';
import { kinds } from '../seam/object-kinds';
import { hidesPrivateFields } from './hidden-fields';

export interface PrivateField {
  /** With its `#`. */
  name: string;
  value: unknown;
  /** The field exists, but its value is out of reach. */
  isUnreadable: boolean;
}

/** Trace code that calls `add` for each field that `object` has so far from one class. */
export type FieldReader = (object: object, add: AddField) => void;
export type AddField = (name: string, value: unknown, isUnreadable?: boolean) => void;

/**
 * A field that a compiler has turned into a `WeakMap` from instances to values. Some compilers box
 * the value as `{ value }` or `{ _ }`. There is no `map` if we could not find it.
 */
export type LoweredField = [name: string, map: object | undefined, isBoxed: boolean];

/** What is known of the objects that have one prototype. */
interface Layout {
  /** One for each instrumented class, in the order in which they initialise their fields. */
  readers: { key: object; read: FieldReader }[];
  /** Whether a class that is not instrumented adds fields too. Decided at the first capture. */
  hasHiddenFields: boolean | undefined;
}

const HIDDEN_FIELDS: PrivateField = { name: '#…', value: undefined, isUnreadable: true };

const weakMapHas = uncurry(WeakMap.prototype.has);
const weakMapGet = uncurry(WeakMap.prototype.get);
const layouts = new SafeWeakMap<object, Layout>();

/** The private fields that `object` has from instrumented classes, the base class's first. */
export function privateFieldsOf(object: object): PrivateField[] | undefined {
  const layout = layoutOf(object);
  if (!layout) return undefined;
  layout.hasHiddenFields ??= hidesPrivateFields(getPrototypeOf(object));
  const { readers, hasHiddenFields } = layout;
  if (readers.length === 0 && !hasHiddenFields) return undefined;
  const fields: PrivateField[] = [];
  const add: AddField = (name, value, isUnreadable = false) => {
    fields[fields.length] = { name, value, isUnreadable };
  };
  for (let i = 0; i < readers.length; i++) readers[i]!.read(object, add);
  if (hasHiddenFields) fields[fields.length] = HIDDEN_FIELDS;
  return fields;
}

export function addFieldReader(instance: object, read: FieldReader): void {
  const readers = layoutOf(instance)?.readers;
  if (readers && !hasKey(readers, read)) readers[readers.length] = { key: read, read };
}

/** `key` is one of the maps. It stands for the class, since `fields` is new for each instance. */
export function addLoweredFields(instance: object, key: object, fields: LoweredField[]): void {
  const readers = layoutOf(instance)?.readers;
  if (!readers || hasKey(readers, key)) return;
  readers[readers.length] = { key, read: loweredReader(fields) };
}

/** Calls `add` if `object` has the field so far. */
export function readLoweredField(object: object, field: LoweredField, add: AddField): void {
  const map = field[1] as WeakMap<object, unknown>;
  if (!kinds.isWeakMap(map)) return add(field[0], undefined, true);
  if (!weakMapHas(map, object)) return;
  const stored: unknown = weakMapGet(map, object);
  add(field[0], field[2] ? unboxed(stored) : stored);
}

export function unboxed(box: unknown): unknown {
  if (!isObject(box) || kinds.isProxy(box)) return box;
  return dataValueOf(getOwnPropertyDescriptor(box, 'value') ?? getOwnPropertyDescriptor(box, '_'));
}

function loweredReader(fields: LoweredField[]): FieldReader {
  return (object, add) => {
    for (let i = 0; i < fields.length; i++) readLoweredField(object, fields[i]!, add);
  };
}

function hasKey(readers: Layout['readers'], key: object): boolean {
  for (let i = 0; i < readers.length; i++) {
    if (readers[i]!.key === key) return true;
  }
  return false;
}

/** A base class's constructor may have returned a proxy, whose traps must not run. */
function layoutOf(object: object): Layout | undefined {
  const prototype = kinds.isProxy(object) ? null : getPrototypeOf(object);
  if (!prototype) return undefined;
  let layout = layouts.get(prototype);
  if (!layout) {
    layout = { readers: [], hasHiddenFields: undefined };
    layouts.set(prototype, layout);
  }
  return layout;
}
