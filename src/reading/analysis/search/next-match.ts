// Stepping from one match to the next in tree order. The walk goes down only into scopes that have
// a match under them, and reads only keys, so it is quick even if the matches are far apart.
import type { Address } from '../../../common/model/address';
import type { ChildKey } from '../../../common/model/entry';
import { isScopeList, type ScopeId } from '../../../common/model/ids';
import type { Trace } from '../../../common/model/trace';
import {
  childAt,
  childKeyAt,
  keyOfScope,
  refOfScope,
  type ChildRef,
  type Step,
} from '../child-ref';
import type { MatchSet } from './match-set';
import type { Pattern } from './pattern';

const KEYS_PER_READ = 1024;

/** The limits on looking inside a value for the part that matches. */
const MAX_PARTS_TRIED = 5000;
const MAX_PART_DEPTH = 100;

/**
 * The match after or before `from`, among the entries under `root`. At the end, the walk wraps
 * around once. Without `from`, it returns the first or the last match.
 */
export function nextMatch(
  trace: Trace,
  matches: MatchSet,
  root: ScopeId,
  from: ChildRef | undefined,
  step: Step,
): ChildRef | undefined {
  const isForward = step > 0;
  /** Just outside a list, so that one step leads to its first child or, backwards, to its last. */
  const edgeOf = (list: ScopeId): ChildRef => ({
    list,
    position: isForward ? -1 : trace.childCount(list),
  });
  // A child's id is greater than its parent's. Checking that keeps a damaged trace from looping.
  const hasMatchUnder = (list: ScopeId, child: ChildKey): boolean =>
    child.scope > list && matches.ancestors.has(child.scope);

  let current = from ?? edgeOf(root);
  if (from && isForward) {
    // What comes next after a scope is its own children.
    const key = childKeyAt(trace, from.list, from.position);
    if (key && hasMatchUnder(from.list, key)) current = edgeOf(key.scope);
  }
  const enteredScopes: ChildRef[] = [];
  let canWrap = from !== undefined;
  for (;;) {
    const { list } = current;
    const sibling = findSibling(
      trace,
      current,
      step,
      (key) => matches.has(key) || hasMatchUnder(list, key),
    );
    if (sibling) {
      const { key, position } = sibling;
      // A scope that matches comes before the matches under it, or after them if going backwards.
      if (!hasMatchUnder(list, key) || (isForward && matches.has(key))) return { list, position };
      enteredScopes.push({ list, position });
      current = edgeOf(key.scope);
    } else if (list !== root) {
      const parent = enteredScopes.pop() ?? refOfScope(trace, list);
      if (!parent) return undefined;
      if (!isForward && matches.has(keyOfScope(list))) return parent;
      current = parent;
    } else if (canWrap) {
      canWrap = false;
      current = edgeOf(root);
    } else {
      return undefined;
    }
  }
}

/** The nearest sibling in the direction of `step` that passes `test`. */
function findSibling(
  trace: Trace,
  { list, position }: ChildRef,
  step: Step,
  test: (key: ChildKey) => boolean,
): { key: ChildKey; position: number } | undefined {
  const isForward = step > 0;
  const count = trace.childCount(list);
  for (
    let nearest = position + step;
    nearest >= 0 && nearest < count;
    nearest += step * KEYS_PER_READ
  ) {
    const first = isForward ? nearest : Math.max(0, nearest - KEYS_PER_READ + 1);
    const keys = trace.childKeys(list, first, isForward ? KEYS_PER_READ : nearest - first + 1);
    const index = isForward ? keys.findIndex(test) : keys.findLastIndex(test);
    if (index >= 0) return { key: keys[index]!, position: first + index };
  }
  return undefined;
}

/**
 * A search matches whole entries, but the user wants to see the text. So in a value that unfolds,
 * this finds the first part that matches. If there is none, it returns the entry's own address.
 */
export function addressOfMatch(trace: Trace, match: ChildRef, pattern?: Pattern): Address {
  const ownAddress = { scope: match.list, positions: [match.position] };
  const matched = childAt(trace, match.list, match.position);
  if (!pattern || !matched) return ownAddress;

  const stack = [{ entry: matched, positions: ownAddress.positions }];
  for (let tried = 0; tried < MAX_PARTS_TRIED && stack.length > 0; tried++) {
    const { entry, positions } = stack.pop()!;
    if (pattern.matchesEntry(entry)) return { scope: match.list, positions };
    const { children } = entry;
    if (children === undefined || isScopeList(children) || positions.length > MAX_PART_DEPTH)
      continue;
    const parts = trace.children(children, 0, Math.max(0, MAX_PARTS_TRIED - stack.length));
    for (let i = parts.length - 1; i >= 0; i--) {
      stack.push({ entry: parts[i]!, positions: [...positions, i] });
    }
  }
  return ownAddress;
}
