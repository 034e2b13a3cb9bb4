import type { Address } from '../../../common/model/address';
import { idOfScope, type Entry } from '../../../common/model/entry';
import { ROOTS, type ScopeId } from '../../../common/model/ids';
import { pointsAtSource } from '../../../common/model/location';
import type { NonFiniteOrigin } from '../../../common/model/numbers';
import type { Trace } from '../../../common/model/trace';
import { formatPath } from '../../../common/model/value';
import { idOf, linesTo } from '../lines';
import { oneLine, placeOf } from '../one-line';
import type { Seat } from '../search/next-match';
import { wayFromCall } from '../source/call-view';
import { NonFiniteFinder, type NonFinite } from './non-finite';

const MAX_INPUTS = 30;
const MAX_RESULTS = 10;

/** Of the value that an entry is or is part of, or of a scope's results, if one is not all finite. */
export function originAt(
  trace: Trace,
  { scope, positions: [position = 0] }: Address,
): NonFiniteOrigin | undefined {
  const [entry] = trace.children(scope, position, 1);
  const list = entry?.role === 'scope' ? idOfScope(entry) : scope;
  const values = list === scope ? [{ entry, position }] : trace.results(list, MAX_RESULTS);
  for (const one of values) {
    const value = one.entry?.id && trace.value(one.entry.id);
    const found = value && new NonFiniteFinder('any').inValue(value);
    if (found) return originOf(trace, { list, position: one.position }, found);
  }
  return undefined;
}

/** `found` lies in the value at that seat. */
export function originOf(
  trace: Trace,
  { list, position }: Seat,
  found: NonFinite,
): NonFiniteOrigin {
  const way = linesTo(trace, { scope: list, positions: [position] });
  const { entry } = way.at(-1)!;
  const maker = makerOf(trace, list, position);
  const nameOf = (one: Entry | undefined): string => oneLine(one?.name ?? '');
  return {
    id: idOf(way.at(-1)!),
    number: String(found.number),
    name: (nameOf(entry) || '(log)') + oneLine(formatPath(found.path)),
    value: oneLine(entry.preview ?? entry.text),
    location: placeOf(way.map((line) => line.entry.location).findLast(pointsAtSource)),
    path: way.slice(0, -1).map((line) => ({ id: idOf(line), name: nameOf(line.entry) })),
    call: maker && {
      id: String(maker.call),
      name: nameOf(way.find((line) => line.entry.children === maker.call)?.entry),
      inputs: maker.inputs.map((one) => ({
        name: nameOf(one),
        value: oneLine(one.preview ?? one.text),
      })),
    },
  };
}

/** The call that made a value. That of an argument is the caller, or some code that is not traced. */
function makerOf(
  trace: Trace,
  holder: ScopeId,
  position: number,
): { call: ScopeId; inputs: Entry[] } | undefined {
  let [call] = wayFromCall(trace, holder);
  if (call === holder && position < inputsOf(trace, call).length) {
    [call] = wayFromCall(trace, trace.scopeFacts(call)?.parent ?? ROOTS);
  }
  return call === undefined ? undefined : { call, inputs: inputsOf(trace, call) };
}

/** The named values that a call begins with. */
function inputsOf(trace: Trace, call: ScopeId): Entry[] {
  const first = trace.children(call, 0, MAX_INPUTS);
  const end = first.findIndex(({ role, name }) => role !== 'value' || name === '');
  return end < 0 ? first : first.slice(0, end);
}
