// Finding the function call that a scope is a part of. Bindings, branches and loops are scopes too,
// so the call can be several levels up.
import type { Address } from '../../common/model/address';
import type { Label } from '../../common/model/entry';
import { NOT_A_SCOPE, ROOTS, type ScopeId } from '../../common/model/ids';
import { containsPoint, pointsAtSource, startOf, type Location } from '../../common/model/location';
import type { Trace } from '../../common/model/trace';
import { childKeyAt } from './child-ref';

/** A `log.entry` has `isCall` set too, but its code is a part of the function around it. */
export function isFunctionCall(trace: Trace, scope: ScopeId): boolean {
  const label = trace.scopeInfo(scope)?.label;
  return label !== undefined && label.isCall && label.name !== '' && pointsAtSource(label.location);
}

/**
 * The scopes from the nearest call down to `scope`, which may itself be that call. If no call is
 * around `scope`, the path starts at the top-level scope.
 */
export function pathFromCall(trace: Trace, scope: ScopeId): ScopeId[] {
  const pathUpwards: ScopeId[] = [];
  let current = scope;
  while (current !== ROOTS) {
    const info = trace.scopeInfo(current);
    if (!info) break;
    pathUpwards.push(current);
    if (isFunctionCall(trace, current)) break;
    current = info.parent;
  }
  return pathUpwards.reverse();
}

/** The first scope of `pathFromCall`. */
export function enclosingCall(trace: Trace, scope: ScopeId): ScopeId | undefined {
  return pathFromCall(trace, scope)[0];
}

export function callLabelOf(trace: Trace, scope: ScopeId): Label | undefined {
  const call = enclosingCall(trace, scope);
  return call === undefined ? undefined : trace.scopeInfo(call)?.label;
}

export function callNameOf(trace: Trace, scope: ScopeId): string {
  return callLabelOf(trace, scope)?.name ?? '';
}

/**
 * The class whose method has the code at `location`, which ran under `scope`. It is empty for code
 * that is in no class, and for a callback that ran after its method had ended.
 */
export function classNameAround(trace: Trace, scope: ScopeId, location: Location): string {
  for (let info = trace.scopeInfo(scope); info; info = trace.scopeInfo(info.parent)) {
    const { declaration, location: around } = info.label;
    const isAround = around?.path === location.path && containsPoint(around, startOf(location));
    if (isAround && declaration && declaration.qualifiedName !== declaration.shortName) {
      return declaration.qualifiedName.slice(0, -`.${declaration.shortName}`.length);
    }
  }
  return '';
}

/** The scope that an address names or, if it names a value, the scope that holds the value. */
export function scopeAt(trace: Trace, { scope, positions: [position] }: Address): ScopeId {
  if (position === undefined) return scope;
  const child = childKeyAt(trace, scope, position)?.scope ?? NOT_A_SCOPE;
  return child === NOT_A_SCOPE ? scope : child;
}
