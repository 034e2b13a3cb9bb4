// What a handler knows about the point in the code where its node stands.
import type { Marker } from '../../../common/settings/marker-words';
import type { Frame } from './frame';
import { nextSlot, type ScopeSlot } from './ids';

/** A marker as it applies to the code under it. */
export type ActiveMarker = Marker & {
  /** The marker's own level, or else the level of the marker around it, or else 1. */
  level: number;
  /** The line that the marker is on, or 0 under `auto`. */
  line: number;
};

/** Never changed in place: a handler passes a changed copy down to its node's children. */
export interface WalkContext {
  /** The innermost marker around this point, if there is one. */
  marker: ActiveMarker | undefined;
  /** Whether a function here is one that the marker stands before, not one nested deeper. */
  isMarkerTarget: boolean;
  frame: Frame;
  slot: ScopeSlot;
  /** The trace code's variable that holds the enclosing scope. A log here goes under that scope. */
  scopeVariable: string | undefined;
  /** The name of the innermost named function, which the include and exclude filters match. */
  enclosingName: string | undefined;
  /**
   * True in a parameter list, and in a class outside its methods, as in a field's initializer.
   * Such code runs apart from the body around it, so it must not use the frame's variables.
   */
  isOutsideBody: boolean;
}

/** The context inside a scope that opens at `context`. */
export function insideScope(
  context: WalkContext,
  scopeVariable = context.scopeVariable,
): WalkContext {
  return { ...context, slot: nextSlot(context.slot), scopeVariable };
}

/** The names by which a filter can choose the enclosing function: `Class.name` and `name`. */
export function filterSubjects({ enclosingName: name }: WalkContext): string[] {
  if (!name) return [];
  const withoutClass = name.slice(name.lastIndexOf('.') + 1);
  return [...new Set([name, withoutClass])];
}
