// Two ways to point at an entry. A `ChildRef` says where the entry is in the tree, and a `ChildKey`
// says which entry it is, wherever it is.
import type { Address } from '../../common/model/address';
import type { ChildKey, Entry, PlacedEntry } from '../../common/model/entry';
import type { EntryBatch } from '../../common/model/entry-batch';
import {
  isScopeList,
  NOT_A_SCOPE,
  ROOTS,
  type EntryId,
  type ListId,
  type ScopeId,
} from '../../common/model/ids';
import type { Trace } from '../../common/model/trace';

/** The child at `position` of the scope `list`. */
export interface ChildRef {
  list: ScopeId;
  position: number;
}

/** The direction of a move: 1 is forwards, and -1 is backwards. */
export type Step = 1 | -1;

/** Stands for the id of an entry that has none, such as a part of a value. */
export const NO_ENTRY_ID: EntryId = 0;

/** Returns nothing for `ROOTS`, and if the trace has no such scope. */
export function refOfScope(trace: Trace, scope: ScopeId): ChildRef | undefined {
  const info = trace.scopeInfo(scope);
  return info && { list: info.parent, position: trace.positionOf(scope) };
}

export function entryOfScope(trace: Trace, scope: ScopeId): Entry | undefined {
  const ref = refOfScope(trace, scope);
  return ref && childAt(trace, ref.list, ref.position);
}

export function childAt(trace: Trace, list: ListId, position: number): Entry | undefined {
  return trace.children(list, position, 1)[0];
}

export function childKeyAt(trace: Trace, list: ListId, position: number): ChildKey | undefined {
  return trace.childKeys(list, position, 1)[0];
}

/** A scope's result, if it has exactly one. In OCaml, `let a, b = …` has two. */
export function soleResultOf(trace: Trace, list: ListId): PlacedEntry | undefined {
  const results = trace.results(list, 2);
  return results.length === 1 ? results[0] : undefined;
}

/**
 * The position to take at each level, from the top level down, to get to an address. Returns
 * nothing if the trace does not have the address's scope.
 */
export function positionsFromTop(trace: Trace, address: Address): number[] | undefined {
  const positionsUpwards = address.positions.toReversed();
  let { scope } = address;
  while (scope !== ROOTS) {
    const ref = refOfScope(trace, scope);
    if (!ref) return undefined;
    positionsUpwards.push(ref.position);
    scope = ref.list;
  }
  return positionsUpwards.reverse();
}

export function keyOfScope(scope: ScopeId): ChildKey {
  return { scope, id: NO_ENTRY_ID };
}

/** In a comparison, a scope that only the old run has gets `NOT_A_SCOPE`, like a value. */
export function keyOfEntry({ role, children, id = NO_ENTRY_ID }: Entry): ChildKey {
  const isScope = role === 'scope' && children !== undefined && isScopeList(children);
  return { scope: isScope ? children : NOT_A_SCOPE, id };
}

export function keyIn(batch: EntryBatch, i: number): ChildKey {
  return { scope: batch.scope(i), id: batch.id(i) };
}
