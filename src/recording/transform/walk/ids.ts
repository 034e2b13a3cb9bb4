/**
 * How many scopes of the same function body enclose a point in the code. A scope that opens at that
 * point takes this slot, and `leave(slot)` ends that scope and all the scopes inside it.
 */
export type ScopeSlot = number & { readonly brand: 'ScopeSlot' };

export const OUTERMOST_SLOT = 0 as ScopeSlot;

export function nextSlot(slot: ScopeSlot): ScopeSlot {
  return (slot + 1) as ScopeSlot;
}
