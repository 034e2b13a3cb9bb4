// The value that a row stands for, and the objects in it. A scope stands for its only result.
import type { Address } from '../../../common/model/address';
import { idOfScope, type Entry } from '../../../common/model/entry';
import type { ObjectId } from '../../../common/model/ids';
import type { NamedObject } from '../../../common/model/protocol';
import type { Trace } from '../../../common/model/trace';
import { formatPath, type Value } from '../../../common/model/value';
import { childAt, soleResultOf } from '../child-ref';
import { oneLine } from '../one-line';

const MAX_OBJECTS = 8;
const MAX_PARTS_VISITED = 500;
const MAX_NAME_LENGTH = 60;

interface NamedValue {
  name: string;
  value: Value;
}

/** The entry that holds the whole value, of which `address` may name only a part. */
export function holderAt(trace: Trace, { scope, positions }: Address): Entry | undefined {
  const entry = childAt(trace, scope, positions[0] ?? 0);
  return entry?.role === 'scope' ? soleResultOf(trace, idOfScope(entry))?.entry : entry;
}

/** The object that the value is or, for a write of anything else, the one that it went into. */
export function objectAt(trace: Trace, address: Address): NamedObject | undefined {
  const selected = namedValueAt(trace, address);
  const identity = selected?.value.identity;
  return selected && identity ? named(identity, selected.name) : ownerAt(trace, address);
}

/** The value and the objects in it, level by level. A short value has no other way to its parts. */
export function objectsAt(trace: Trace, address: Address): NamedObject[] {
  const objects = new Map<ObjectId, NamedObject>();
  const owner = ownerAt(trace, address);
  if (owner) objects.set(owner.identity, owner);
  const selected = namedValueAt(trace, address);
  const queue = selected ? [selected] : [];
  for (const { name, value } of queue) {
    const { identity } = value;
    if (identity && !objects.has(identity)) objects.set(identity, named(identity, name));
    if (objects.size >= MAX_OBJECTS) break;
    if (queue.length >= MAX_PARTS_VISITED || value.tensor) continue;
    for (const part of value.parts().slice(0, MAX_PARTS_VISITED)) queue.push(partOf(name, part));
  }
  return [...objects.values()];
}

function ownerAt(trace: Trace, address: Address): NamedObject | undefined {
  const write = address.positions.length === 1 ? holderAt(trace, address)?.write : undefined;
  if (!write?.owner) return undefined;
  return named(write.owner, write.root + formatPath(write.path.slice(0, -1)));
}

/** Only our own format has identities, and other formats' values are slow to read. */
export function namedValueAt(trace: Trace, address: Address): NamedValue | undefined {
  if (trace.run.format !== 'typetrace') return undefined;
  const holder = holderAt(trace, address);
  const value = holder?.id ? trace.value(holder.id) : undefined;
  let current = value && { name: holder!.name, value };
  for (const position of address.positions.slice(1)) {
    const part = current?.value.parts()[position];
    current = part && partOf(current!.name, part);
  }
  return current;
}

function partOf(ownerName: string, part: Value): NamedValue {
  return { name: ownerName + formatPath([part.name]), value: part };
}

function named(identity: ObjectId, name: string): NamedObject {
  return { identity, name: oneLine(name, MAX_NAME_LENGTH) || '(log)' };
}
