import type ts from 'typescript';
import type { WritePlan } from './write-plan';

/**
 * How the nodes of a compiler's output correspond to those of the source. A walk has a pairing only
 * when it runs over compiled code; ../output works it out from the source map.
 */
export interface Pairing {
  /** Maps a compiled node to the source node that it came from. */
  sources: Map<ts.Node, ts.Node>;
  /** Maps a source variable `x` to the compiled code that reads it: `x`, `x_1` or `exports.x`. */
  variableReads: Map<ts.Identifier, string>;
  /**
   * Maps a compiled function, loop or `try` to the offset where its prologue ends. A prologue is
   * the statements that a compiler puts first in a body to set parameters, loop variables or the
   * caught error, as in `function f(_a) { var a = _a.a; … }`.
   */
  prologueEnds: Map<ts.Node, number>;
  /** Maps an async function that was compiled to a state machine to the call that creates it. */
  stateMachines: Map<ts.Node, ts.CallExpression>;
  /** Maps the target of a compiled write to the plan that the walk over the source made for it. */
  writes: Map<ts.Node, WritePlan>;
  /** The innermost source node at each place that the code of `compiled` is mapped to. */
  originsOf(compiled: ts.Node): ts.Node[];
}
