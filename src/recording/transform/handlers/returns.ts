// Tells the activation what a function returns:
//
//   return x;   ->   return (v = (x), f?.returns(v, site), v);
//   return;     ->   try { f?.returns(void 0, site); return; } finally {}
import type ts from 'typescript';
import type { WalkContext } from '../walk/context';
import type { Frame } from '../walk/frame';
import type { Walk } from '../walk/walk';
import { keepStatementApart } from './semicolons';

export function visitReturn(walk: Walk, node: ts.ReturnStatement, context: WalkContext): void {
  const { frame } = context;
  const { expression } = node;
  if (!expression) {
    // The `return` stays bare: in an async generator, `return undefined` takes one more microtask.
    // The `try` only serves to make one statement of the two.
    if (frame.instrumentsReturns) {
      walk.edits.wrap(node, `try{${reportNoValue(frame)};`, '}finally{}');
    }
    return;
  }
  walk.visit(expression, context);
  if (frame.instrumentsReturns) reportValue(walk, frame, expression);
  if (frame.isAsyncGenerator) {
    // In an async generator, `return` awaits its value.
    walk.edits.wrap(expression, ...frame.tap(expression, frame.call('pauses')), frame.ifHasScopes);
  }
  keepStatementApart(walk, node);
}

/** Wraps the operand of a `return`, or the expression that is an arrow function's body. */
export function reportValue(walk: Walk, frame: Frame, value: ts.Expression): void {
  walk.edits.wrap(value, ...frame.tap(value, frame.call('returns', frame.temp, frame.resultSite)));
}

/** The call for a bare `return`, and for the end of the body. */
export function reportNoValue(frame: Frame): string {
  return frame.call('returns', 'void 0', frame.recordsUndefined ? frame.resultSite : undefined);
}
