// The two kinds of number that trace code passes to the runtime. Each has a type of its own, so
// that the compiler catches a mix-up.

/** The position of a site in its file's table of sites. */
export type SiteIndex = number & { readonly brand: 'SiteIndex' };

/**
 * How many scopes of the same function body enclose a point in the code. A scope that opens at that
 * point takes this slot, and `leave(slot)` ends that scope and all the scopes inside it.
 */
export type ScopeSlot = number & { readonly brand: 'ScopeSlot' };

export const OUTERMOST_SLOT = 0 as ScopeSlot;

export function nextSlot(slot: ScopeSlot): ScopeSlot {
  return (slot + 1) as ScopeSlot;
}
