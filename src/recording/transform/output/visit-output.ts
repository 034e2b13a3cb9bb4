// The visitor for compiled code. It uses the same table of handlers as the visitor for a source,
// and differs in two ways. A node's marker comes from its source node, not from its parent. And
// bindings are handled here, since one declaration may have become several declarators or
// assignments.
import ts from 'typescript';
import { dispatch, isUnhandledToken } from '../handlers/table';
import { asDeclarators, bindingScope } from '../handlers/variables';
import { visitWrite } from '../handlers/writes';
import { insideScope, type WalkContext } from '../walk/context';
import type { Visitor, Walk } from '../walk/walk';
import { partsOf, type CompiledBinding } from './pair-variables';
import type { OutputPairing } from './pairing';

/** `sourceContexts` has the context that each node had in the walk over the source. */
export function outputVisitor(
  pairing: OutputPairing,
  sourceContexts: Map<ts.Node, WalkContext>,
): Visitor {
  const contextFrom = (source: ts.Node | undefined, outer: WalkContext): WalkContext => {
    const sourceContext = source && sourceContexts.get(source);
    // A node with no source is under no marker, so it records nothing.
    if (!sourceContext) return outer.marker ? { ...outer, marker: undefined } : outer;
    const { marker, isMarkerTarget, enclosingName } = sourceContext;
    const isOutsideBody = outer.isOutsideBody || sourceContext.isOutsideBody;
    return { ...outer, marker, isMarkerTarget, enclosingName, isOutsideBody };
  };

  return (walk, node, outer) => {
    if (isUnhandledToken(node)) return;
    const context = contextFrom(pairing.sources.get(node), outer);
    const bindings = pairing.bindings.get(node);
    if (bindings) {
      const partsOfBindings = new Set(bindings.flatMap(({ parts }) => parts));
      for (const part of partsOf(node)) {
        if (!partsOfBindings.has(part)) walk.visit(part, context);
      }
      for (const binding of bindings) {
        visitBinding(walk, node, binding, contextFrom(binding.source, context));
      }
    } else if (ts.isCallExpression(node) && pairing.writes.has(node)) {
      visitWrite(walk, node, context);
    } else if (isExtractedLoopBody(node)) {
      // With no scope variable, its logs go under the running scope, which is the iteration's.
      dispatch(walk, node, { ...context, scopeVariable: undefined });
    } else {
      dispatch(walk, node, context);
    }
  };
}

/** For ES5, a loop body with closures becomes `var _loop_1 = function () {…}` before the loop. */
function isExtractedLoopBody(node: ts.Node): boolean {
  if (!ts.isFunctionExpression(node) || !ts.isVariableDeclaration(node.parent)) return false;
  return /^_loop_?\d*$/.test(node.parent.name.getText());
}

/** `container` is the declaration list or the expression statement that has the binding's parts. */
function visitBinding(
  walk: Walk,
  container: ts.Node,
  { source, parts }: CompiledBinding,
  context: WalkContext,
): void {
  const scope = bindingScope(walk, source, context);
  for (const part of parts) walk.visit(part, scope ? insideScope(context) : context);
  if (!scope) return;
  const isList = ts.isVariableDeclarationList(container);
  const { opening, closing } = isList ? asDeclarators(walk, container, scope) : scope;
  const { end } = parts.at(-1)!;
  // If the statement had no semicolon, our code at its end could join it to the next line.
  const statement = isList ? container.parent : container;
  const semicolon = statement.end === end ? ';' : '';
  walk.edits.before(parts[0]!.getStart(), `${opening},`);
  walk.edits.after(end, `,${closing}${semicolon}`);
}
