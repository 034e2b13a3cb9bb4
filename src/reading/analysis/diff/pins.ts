import { ROOTS, type ScopeId } from '../../../common/model/ids';
import type { Pin } from '../../../common/model/protocol';
import type { Trace } from '../../../common/model/trace';
import { refOfScope } from '../child-ref';
import { ScanFailure } from '../jobs/scan';
import type { PinnedPositions } from './align';

/**
 * The pairs of scopes that the user has chosen to compare. Pinning two scopes pins their ancestors.
 */
export class Pins {
  private readonly positionsByParent = new Map<ScopeId, PinnedPositions[]>();
  private readonly pinnedScopes = new Set<ScopeId>();

  /** Throws `ScanFailure` if a pin is not possible. */
  constructor(
    private readonly oldTrace: Trace,
    private readonly newTrace: Trace,
    pins: Pin[],
  ) {
    for (const pin of pins) this.add(pin);
  }

  /** Takes a scope of the new run. */
  has(scope: ScopeId): boolean {
    return this.pinnedScopes.has(scope);
  }

  /** The pinned children of a scope of the new run, in order. */
  under(parent: ScopeId): PinnedPositions[] {
    return this.positionsByParent.get(parent) ?? [];
  }

  private add(pin: Pin): void {
    let [oldScope, newScope] = pin;
    if (!this.oldTrace.scopeInfo(oldScope)) refuse(pin, `the old run has no scope #${oldScope}`);
    if (!this.newTrace.scopeInfo(newScope)) refuse(pin, `the new run has no scope #${newScope}`);
    while (oldScope !== ROOTS || newScope !== ROOTS) {
      const oldRef = refOfScope(this.oldTrace, oldScope);
      const newRef = refOfScope(this.newTrace, newScope);
      if (!oldRef || !newRef) refuse(pin, 'they lie at different depths');

      const positions = { old: oldRef.position, new: newRef.position };
      const siblings = this.under(newRef.list);
      if (siblings.some((other) => cross(other, positions)))
        refuse(pin, 'that would cross another pin');
      if (!siblings.some((other) => other.old === positions.old)) siblings.push(positions);
      siblings.sort((a, b) => a.old - b.old);
      this.positionsByParent.set(newRef.list, siblings);
      this.pinnedScopes.add(newScope);

      oldScope = oldRef.list;
      newScope = newRef.list;
    }
  }
}

/** Whether two pins are in one order in the old run, and in another in the new run. */
function cross(a: PinnedPositions, b: PinnedPositions): boolean {
  return Math.sign(a.old - b.old) !== Math.sign(a.new - b.new);
}

function refuse([oldScope, newScope]: Pin, reason: string): never {
  throw new ScanFailure(`#${oldScope} of the old run cannot be pinned to #${newScope}: ${reason}.`);
}
