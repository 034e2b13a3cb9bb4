// Describes where a NaN or an infinity came from: the call that made it, and that call's inputs.
import type { Address } from '../../../common/model/address';
import { idOfScope, type Entry } from '../../../common/model/entry';
import { skippedText } from '../../../common/model/entry-text';
import { ROOTS, type ScopeId } from '../../../common/model/ids';
import { pointsAtSource } from '../../../common/model/location';
import type { NonFiniteOrigin } from '../../../common/model/numbers';
import type { Trace } from '../../../common/model/trace';
import { formatPath } from '../../../common/model/value';
import { childAt, type ChildRef } from '../child-ref';
import { enclosingCall } from '../enclosing-call';
import { idOf, linesTo, type Line } from '../lines';
import { oneLine, fileAndLineOf, valueLine } from '../one-line';
import { NonFiniteFinder, type NonFinite } from './non-finite';

const MAX_INPUTS = 30;
const MAX_RESULTS = 10;

/**
 * The origin of the first NaN or infinity in an entry, if it has any. For a scope, its results are
 * searched. For a part of a value, the whole value is.
 */
export function originAt(trace: Trace, address: Address): NonFiniteOrigin | undefined {
  const position = address.positions[0] ?? 0;
  const entry = childAt(trace, address.scope, position);
  if (!entry) return undefined;
  const isScope = entry.role === 'scope';
  const list = isScope ? idOfScope(entry) : address.scope;
  const candidates = isScope ? trace.results(list, MAX_RESULTS) : [{ entry, position }];
  for (const candidate of candidates) {
    const { id } = candidate.entry;
    const value = id === undefined ? undefined : trace.value(id);
    const found = value && new NonFiniteFinder('any').inValue(value);
    if (found) return originOf(trace, { list, position: candidate.position }, found);
  }
  return undefined;
}

/** `found` must be in the value that `ref` points at. */
export function originOf(trace: Trace, ref: ChildRef, found: NonFinite): NonFiniteOrigin {
  const lines = linesTo(trace, { scope: ref.list, positions: [ref.position] });
  const valueEntry = lines.at(-1)!.entry;
  const ancestors = lines.slice(0, -1);
  const locations = lines.map(({ entry }) => entry.location);
  const call = callThatMade(trace, ref);
  return {
    id: idOf(lines.at(-1)!),
    number: String(found.number),
    name: (oneLine(valueEntry.name) || '(log)') + oneLine(formatPath(found.path)),
    value: valueLine(valueEntry),
    location: fileAndLineOf(locations.findLast(pointsAtSource)),
    note: noteOn(valueEntry),
    path: ancestors.map((line) => ({ id: idOf(line), name: oneLine(line.entry.name) })),
    call: call === undefined ? undefined : describeCall(trace, call, ancestors),
  };
}

function noteOn({ role, write }: Entry): string | undefined {
  if (role === 'mutation') return 'This is the value at the end of the call, which changed it.';
  return write?.skipped
    ? `It may have begun in one of the ${skippedText(write.skipped)}.`
    : undefined;
}

/** A call does not make its own arguments. They come from its caller, or from untraced code. */
function callThatMade(trace: Trace, { list: holder, position }: ChildRef): ScopeId | undefined {
  const call = enclosingCall(trace, holder);
  const isArgument = call === holder && position < inputsOf(trace, holder).length;
  if (!isArgument) return call;
  return enclosingCall(trace, trace.scopeInfo(holder)?.parent ?? ROOTS);
}

function describeCall(trace: Trace, call: ScopeId, ancestors: Line[]): NonFiniteOrigin['call'] {
  const line = ancestors.find(({ entry }) => entry.children === call);
  return {
    id: String(call),
    name: oneLine(line?.entry.name ?? ''),
    inputs: inputsOf(trace, call).map((input) => ({
      name: oneLine(input.name),
      value: valueLine(input),
    })),
  };
}

/** The named values that a call begins with, which are its arguments. */
function inputsOf(trace: Trace, call: ScopeId): Entry[] {
  const firstChildren = trace.children(call, 0, MAX_INPUTS);
  const end = firstChildren.findIndex(({ role, name }) => role !== 'value' || name === '');
  return end < 0 ? firstChildren : firstChildren.slice(0, end);
}
