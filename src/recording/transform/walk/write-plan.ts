import type ts from 'typescript';
import type { WalkContext } from './context';

/** A write in the source that is to be recorded. */
export interface WritePlan extends Pick<WalkContext, 'marker' | 'enclosingName'> {
  target: ts.Expression;
  /** The declared name of the variable that the target starts with. */
  declaredName: ts.Identifier | undefined;
  /** The variable's annotation, if the target is that variable. */
  type: ts.TypeNode | undefined;
}

/** `target` is in the code that is being walked, which may be a compiler's output. */
export interface PlannedWrite {
  target: ts.Expression;
  plan: WritePlan;
}
