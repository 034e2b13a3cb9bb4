import ts from 'typescript';
import { isAssignment } from '../syntax/nodes';
import type { WalkContext } from '../walk/context';
import type { Walk } from '../walk/walk';
import { visitWrite } from './writes';

/**
 * Visits the operands of `a + b + c + …` in a loop, because generated code has chains of thousands
 * of operators, on which recursion would overflow the stack.
 *
 * The inner operators of a chain never reach the table. An assignment or a marked expression ends
 * the chain, so each of those does arrive here as `node`, with a context of its own.
 */
export function visitBinary(walk: Walk, node: ts.BinaryExpression, context: WalkContext): void {
  if (isAssignment(node)) return visitWrite(walk, node, context);
  const operands = [node.right];
  let { left } = node;
  while (ts.isBinaryExpression(left) && !endsChain(walk, left)) {
    operands.push(left.right);
    left = left.left;
  }
  operands.push(left);
  for (const operand of operands.reverse()) walk.visit(operand, context);
}

function endsChain(walk: Walk, node: ts.BinaryExpression): boolean {
  return walk.markers.byNode.has(node) || isAssignment(node);
}
