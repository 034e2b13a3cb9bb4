// Writes what a reader has made of an object.
import { Shape, Tag } from '../../../common/format/codes';
import { min } from '../builtins';
import { Summary } from '../seam/summary';
import type { ListedKey } from './listed-keys';
import { privateFieldsOf } from './private-fields';
import type { ValueWriter } from './value-writer';
import { writeError, writeFields, writeKey } from './write-properties';

/** `object` is what the summary stands for. A summary inside another has none. */
export function writeSummary(writer: ValueWriter, summary: Summary, object?: object): void {
  const { shape, label, parts } = summary;
  if (shape === Shape.Atom) return writer.objectAtom(object, label);
  if (shape === Shape.String) return writer.string(label, parts[0] as number);
  if (shape === Shape.Error) return writeError(writer, object!, label);

  const partsPerItem = shape === Shape.Array ? 1 : 2;
  const itemCount = parts.length / partsPerItem;
  const fields = object && shape === Shape.Object ? privateFieldsOf(object) : undefined;
  const size = itemCount + (fields?.length ?? 0);
  const count = writer.keptCount(size);
  writer.head(object, shape, label, size - count, partsPerItem * count);
  for (let i = 0; i < min(count, itemCount); i++) {
    if (shape === Shape.Array) writePart(writer, parts[i], undefined);
    else writeEntry(writer, shape, parts[2 * i], parts[2 * i + 1]);
  }
  if (fields) writeFields(writer, fields, count - itemCount);
}

function writeEntry(writer: ValueWriter, shape: Shape, key: unknown, value: unknown): void {
  if (shape === Shape.Map) writer.value(key);
  else if (key === undefined) writer.tape.tag(Tag.None);
  else writeKey(writer, key as ListedKey);
  writePart(writer, value, key);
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
  writeSummary(writer, value);
  writer.depth--;
}
