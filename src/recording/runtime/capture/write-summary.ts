// Writes what a reader has made of an object.
import { Shape, Tag } from '../../../common/format/codes';
import { min } from '../builtins';
import { Summary } from '../seam/summary';
import type { ListedKey } from './listed-keys';
import { privateFieldsOf, type PrivateField } from './private-fields';
import type { ValueWriter } from './value-writer';
import { writeError, writeFields, writeKey } from './write-properties';

/**
 * `object` is what the summary stands for. A summary inside another has none, but may have a
 * `name`, which is also that of its elements.
 */
export function writeSummary(
  writer: ValueWriter,
  summary: Summary,
  object: object | undefined,
  name?: unknown,
): void {
  const { shape, label, parts } = summary;
  if (shape === Shape.Atom) return writer.objectAtom(object, label);
  if (shape === Shape.String) return writer.string(label, parts[0] as number);
  if (shape === Shape.Error) return writeError(writer, object!, label);

  const partsPerItem = shape === Shape.Array ? 1 : 2;
  const itemCount = parts.length / partsPerItem;
  const fields = object && shape === Shape.Object ? fieldsToShow(summary, object) : undefined;
  const size = itemCount + (fields?.length ?? 0);
  const count = writer.keptCount(size);
  writer.head(object, shape, label, size - count, partsPerItem * count);
  for (let i = 0; i < min(count, itemCount); i++) {
    if (shape === Shape.Array) writePart(writer, parts[i], name);
    else if (shape === Shape.Map) writeEntry(writer, parts[2 * i], parts[2 * i + 1]);
    else writeProperty(writer, object, parts[2 * i] as ListedKey | undefined, parts[2 * i + 1]);
  }
  if (fields) writeFields(writer, fields, count - itemCount);
}

/** The private fields that cannot be read are Node's own, and the summary stands for them. */
function fieldsToShow(summary: Summary, object: object): PrivateField[] | undefined {
  const fields = privateFieldsOf(object);
  if (!fields || summary.claimsAllFields) return fields;
  const readable: PrivateField[] = [];
  for (let i = 0; i < fields.length; i++) {
    if (!fields[i]!.isUnreadable) readable[readable.length] = fields[i]!;
  }
  return readable;
}

function writeEntry(writer: ValueWriter, key: unknown, value: unknown): void {
  writer.value(key);
  writePart(writer, value, key);
}

function writeProperty(
  writer: ValueWriter,
  owner: object | undefined,
  key: ListedKey | undefined,
  value: unknown,
): void {
  if (key === undefined) writer.tape.tag(Tag.None);
  else writeKey(writer, key);
  writePart(writer, value, owner && key ? writer.rules.redaction.nameOfProperty(owner, key) : key);
}

function writePart(writer: ValueWriter, value: unknown, name: unknown): void {
  if (!Summary.is(value)) return writer.namedValue(value, name);
  // A list of cookies is as secret as one cookie, but `<getter>` gives nothing away.
  const mayBeSecret = value.shape !== Shape.Atom && typeof name === 'string';
  if (mayBeSecret && writer.rules.redaction.hidesValue(name, value.label)) {
    return writer.atom('<redacted>');
  }
  writer.itemCount++;
  if (value.proxyTarget) return writer.proxyTarget(value.proxyTarget);
  writer.descend(value);
  writeSummary(writer, value, undefined, name);
  writer.depth--;
}
