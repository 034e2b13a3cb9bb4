// Chooses how an object is written, by its class and its kind.
import { isArray, isView } from '../builtins';
import { kinds } from '../seam/object-kinds';
import type { Summary } from '../seam/summary';
import { askForKind, hasPlainPrototype, Kind, kindOf, type ClassInfo } from './class-info';
import { boxText, dateText, errorText, isRangeError, regExpText } from './describe';
import { keysOfObject } from './listed-keys';
import type { ValueWriter } from './value-writer';
import { writeBytes, writeTypedArray } from './write-bytes';
import { writeArray, writeMap, writeSet } from './write-collections';
import { writeError, writeInstance, writeUnreadable } from './write-properties';
import { writeSummary } from './write-summary';

/** `object` is neither a proxy nor a function. */
export function writeObject(writer: ValueWriter, object: object, info: ClassInfo): void {
  if (isArray(object)) return writeArray(writer, object, object.length, info.name);
  if (writer.rules.isNanCheck) return writeForNanCheck(writer, object, info);
  const summary = summaryOf(object, info);
  if (typeof summary === 'string') writer.objectAtom(object, summary);
  else if (summary) writeSummary(writer, summary, object);
  else writeKind(writer, object, info, kindOf(object, info));
}

function summaryOf(object: object, { readers, name }: ClassInfo): Summary | string | undefined {
  for (let i = 0; i < readers.length; i++) {
    try {
      const summary = readers[i]!(object, name);
      if (summary !== undefined) return summary;
    } catch (error) {
      // Unless the stack is full, the object has the class's prototype but not its insides.
      if (isRangeError(error)) throw error;
    }
  }
  return undefined;
}

function writeKind(writer: ValueWriter, object: object, info: ClassInfo, kind: Kind): void {
  const { name } = info;
  switch (kind) {
    case Kind.Ordinary:
      return writeOrdinary(writer, object, info);
    case Kind.Map:
      return writeMap(writer, object as Map<unknown, unknown>, name);
    case Kind.Set:
      return writeSet(writer, object as Set<unknown>, name);
    case Kind.Error:
      return writeError(writer, object, errorText(object, name)!);
    case Kind.TypedArray:
      return writeTypedArray(writer, object, name);
    case Kind.Bytes:
      return writeBytes(writer, object, name);
    case Kind.Date:
      return writer.objectAtom(object, dateText(object as Date));
    case Kind.RegExp:
      return writer.objectAtom(object, regExpText(object as RegExp));
    case Kind.Boxed:
      return writer.objectAtom(object, boxText(object, name));
    case Kind.Promise:
    case Kind.Opaque:
      return writeUnreadable(writer, object, name);
  }
}

function writeOrdinary(writer: ValueWriter, object: object, info: ClassInfo): void {
  const keys = keysOfObject(object);
  // A map that was given another prototype is no ordinary object, and must not look empty.
  const isSuspect = keys.length === 0 && info.isOrdinary && !hasPlainPrototype(object);
  const kind = isSuspect && !writer.rules.isNanCheck ? askForKind(object) : Kind.Ordinary;
  if (kind === Kind.Ordinary) writeInstance(writer, object, info, keys);
  else writeKind(writer, object, info, kind);
}

/** Programs rely on where the option `nan` throws, so what this visits must never change. */
function writeForNanCheck(writer: ValueWriter, object: object, info: ClassInfo): void {
  const isDataView = isView(object) && !kinds.isTypedArray(object);
  const kind = hasPlainPrototype(object) || isDataView ? Kind.Ordinary : askForKind(object);
  const isLeaf = kind === Kind.Promise || kind === Kind.Bytes || kind === Kind.Opaque;
  if (isLeaf || kinds.isHostAtom?.(object)) writer.atom(info.name);
  else writeKind(writer, object, info, kind);
}
