import type { Address } from '../../../common/model/address';
import type { ChildKey, Entry } from '../../../common/model/entry';
import type { ScopeId } from '../../../common/model/ids';
import type { Trace } from '../../../common/model/trace';
import type { Marks } from './marks';
import type { Pattern } from './pattern';

const PAGE = 1024;
const MAX_PARTS_TRIED = 5000;

/** A child of a scope. */
export interface Seat {
  list: ScopeId;
  position: number;
}

/** The match after or before `from` in tree order, going round once, and staying under `root`. */
export function nextMatch(
  trace: Trace,
  marks: Marks,
  root: ScopeId,
  from: Seat | undefined,
  step: 1 | -1,
): Seat | undefined {
  const edgeOf = (list: ScopeId): Seat => ({
    list,
    position: step > 0 ? -1 : trace.childCount(list),
  });
  const leadsDown = (list: ScopeId, { scope }: ChildKey): boolean =>
    scope > list && marks.below.has(scope);
  let at = from ?? edgeOf(root);
  const [own] = from && step > 0 ? trace.childKeys(from.list, from.position, 1) : [];
  if (own && leadsDown(at.list, own)) at = edgeOf(own.scope);

  // The scopes that were gone down into, each with the seat to come back to.
  const way: Seat[] = [];
  for (let hasWrapped = !from; ;) {
    const { list } = at;
    const found = findKey(trace, at, step, (key) => marks.has(key) || leadsDown(list, key));
    if (found) {
      const seat = { list, position: found.position };
      if (!leadsDown(list, found.key) || (step > 0 && marks.has(found.key))) return seat;
      way.push(seat);
      at = edgeOf(found.key.scope);
    } else if (list !== root) {
      const up = way.pop() ?? seatOf(trace, list);
      if (!up) return undefined;
      if (step < 0 && marks.has({ scope: list, id: 0 })) return up;
      at = up;
    } else {
      if (hasWrapped) return undefined;
      [at, hasWrapped] = [edgeOf(root), true];
    }
  }
}

export function seatOf(trace: Trace, scope: ScopeId): Seat | undefined {
  const facts = trace.scopeFacts(scope);
  return facts && { list: facts.parent, position: trace.positionOf(scope) };
}

export function scopeEntry(trace: Trace, scope: ScopeId): Entry | undefined {
  const seat = seatOf(trace, scope);
  return seat && trace.children(seat.list, seat.position, 1)[0];
}

function findKey(
  trace: Trace,
  { list, position }: Seat,
  step: 1 | -1,
  test: (key: ChildKey) => boolean,
): { key: ChildKey; position: number } | undefined {
  const count = trace.childCount(list);
  for (let edge = position + step; edge >= 0 && edge < count; edge += step * PAGE) {
    const first = step > 0 ? edge : Math.max(0, edge - PAGE + 1);
    const keys = trace.childKeys(list, first, step > 0 ? PAGE : edge - first + 1);
    const at = step > 0 ? keys.findIndex(test) : keys.findLastIndex(test);
    if (at >= 0) return { key: keys[at]!, position: first + at };
  }
  return undefined;
}

/** The address of a match, taken down to the first part of its value that has the text. */
export function addressOfMatch(trace: Trace, { list, position }: Seat, pattern?: Pattern): Address {
  const pending: [Entry, number[]][] = trace
    .children(list, position, 1)
    .map((one) => [one, [position]]);
  for (let tried = 0, next; pattern && tried < MAX_PARTS_TRIED && (next = pending.pop()); tried++) {
    const [{ name, text, children }, positions] = next;
    if (pattern.findIn([name, text]) >= 0) return { scope: list, positions };
    if (children === undefined || children > 0 || positions.length > 100) continue;
    const parts = trace.children(children, 0, Math.max(0, MAX_PARTS_TRIED - pending.length));
    pending.push(...parts.map((part, i): [Entry, number[]] => [part, [...positions, i]]).reverse());
  }
  return { scope: list, positions: [position] };
}
