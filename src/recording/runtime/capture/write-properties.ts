// Writes the objects that are shown as their properties: plain ones, instances, errors and classes.
import { NodeFlag, Shape, Tag } from '../../../common/format/codes';
import { getOwnPropertyDescriptor, min, toText } from '../builtins';
import { isDataProperty } from '../properties';
import { mayHideContents, PLAIN_CLASS, type ClassInfo } from './class-info';
import { stackOf, writeStack } from './error-stack';
import { keysOfError, keysOfObject, type ListedKey } from './listed-keys';
import { privateFieldsOf, type PrivateField } from './private-fields';
import { MIN_KEPT_CHARACTERS, type ValueWriter } from './value-writer';

const NO_FIELDS: PrivateField[] = [];
/** A cache may be keyed by tokens or URLs. Shorter keys are not searched, to save time. */
const MIN_SECRET_KEY_LENGTH = 16;

export function writeInstance(
  writer: ValueWriter,
  object: object,
  info: ClassInfo,
  keys: ListedKey[],
): void {
  const isPlain = info === PLAIN_CLASS || writer.rules.isNanCheck;
  const fields = isPlain ? NO_FIELDS : privateFieldsOf(object);
  // Symbols are listed last, and what they hold is seldom all that there is.
  const hasNames = fields !== undefined || (keys.length > 0 && typeof keys[0] === 'string');
  const isIncomplete = !hasNames && mayHideContents(object, info);
  writeMembers(writer, object, info.name, keys, fields ?? NO_FIELDS, isIncomplete);
}

/** For an object of which only the properties that the program has added can be read. */
export function writeUnreadable(writer: ValueWriter, object: object, className: string): void {
  const fields = privateFieldsOf(object) ?? NO_FIELDS;
  writeMembers(writer, object, className, keysOfObject(object), fields, true);
}

/** `text` is the name and the message. */
export function writeError(writer: ValueWriter, error: object, text: string): void {
  const { isNanCheck } = writer.rules;
  const keys = keysOfError(error);
  const fields = (isNanCheck ? undefined : privateFieldsOf(error)) ?? NO_FIELDS;
  const stack = isNanCheck ? undefined : stackOf(error);
  const size = keys.length + fields.length;
  const count = writer.keptCount(size);
  const flags = stack ? NodeFlag.HasStack : NodeFlag.None;
  writer.head(error, Shape.Error, writer.keptLabel(text), size - count, 2 * count, flags);
  if (stack) writeStack(writer.tape, stack);
  writeProperties(writer, error, keys, min(count, keys.length));
  writeFields(writer, fields, count - keys.length);
}

/** With `isIncomplete`, a last part says that there is more than can be read. */
export function writeMembers(
  writer: ValueWriter,
  object: object,
  label: string,
  keys: ListedKey[],
  fields: PrivateField[],
  isIncomplete: boolean,
): void {
  const size = keys.length + fields.length;
  const count = writer.keptCount(size);
  writer.head(object, Shape.Object, label, size - count, 2 * count + (isIncomplete ? 2 : 0));
  writeProperties(writer, object, keys, min(count, keys.length));
  writeFields(writer, fields, count - keys.length);
  if (!isIncomplete) return;
  writer.tape.tag(Tag.None);
  writer.atom('<unreadable>');
}

/** Writes the first `count` of `keys`, each followed by its value. */
export function writeProperties(
  writer: ValueWriter,
  object: object,
  keys: ListedKey[],
  count: number,
): void {
  for (let i = 0; i < count; i++) {
    writeKey(writer, keys[i]!);
    writePropertyValue(writer, object, keys[i]!);
  }
}

export function writeKey(writer: ValueWriter, key: ListedKey): void {
  if (typeof key === 'symbol') writer.atom(`[${toText(key)}]`);
  else if (key.length > MIN_KEPT_CHARACTERS) writer.string(key);
  else if (key.length < MIN_SECRET_KEY_LENGTH) writer.tape.string(key, 0);
  else writer.tape.string(writer.rules.redaction.scrub(key, key.length), 0);
}

export function writePropertyValue(writer: ValueWriter, object: object, key: PropertyKey): void {
  const property = getOwnPropertyDescriptor(object, key);
  if (!property) return writer.atom('<empty>');
  if (!isDataProperty(property)) return writer.atom(property.get ? '<getter>' : '<setter>');
  writer.namedValue(property.value, writer.rules.redaction.nameOfProperty(object, key));
}

/** Writes the first `count` of the private fields, as keys and values. */
export function writeFields(writer: ValueWriter, fields: PrivateField[], count: number): void {
  for (let i = 0; i < count; i++) {
    const { name, value, isUnreadable } = fields[i]!;
    writer.atom(name);
    if (isUnreadable) writer.atom('<unreadable>');
    else writer.namedValue(value, name);
  }
}
