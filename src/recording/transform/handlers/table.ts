import ts from 'typescript';
import { visitConditional, visitIf, visitLoop, visitSwitch, visitTry } from './branches';
import { visitFunction, visitReturn, visitStaticBlock } from './functions';
import { visitCall } from './logs';
import { placeAt } from '../walk/marker-range';
import { pauseAtDisposal, visitAwait, visitYield } from './suspensions';
import { isFunctionNode, isInert } from '../syntax/nodes';
import { visitDeclaration } from './variables';
import type { Place, Walk } from '../walk/walk';

export function visit(walk: Walk, node: ts.Node, around: Place): void {
  if (!ts.isToken(node) && !isInert(node)) handle(walk, node, placeAt(walk, node, around));
}

/** Hands a node to the handler for its kind. */
export function handle(walk: Walk, node: ts.Node, place: Place): void {
  place.frame.noteHoisted(node);
  if (isFunctionNode(node)) visitFunction(walk, node, place);
  else if (ts.isBinaryExpression(node)) visitOperands(walk, node, place);
  else if (ts.isCallExpression(node)) visitCall(walk, node, place);
  else if (ts.isVariableDeclaration(node)) visitDeclaration(walk, node, place);
  else if (ts.isReturnStatement(node)) visitReturn(walk, node, place);
  else if (ts.isIfStatement(node)) visitIf(walk, node, place);
  else if (ts.isConditionalExpression(node)) visitConditional(walk, node, place);
  else if (ts.isSwitchStatement(node)) visitSwitch(walk, node, place);
  else if (ts.isTryStatement(node)) visitTry(walk, node, place);
  else if (ts.isIterationStatement(node, false)) visitLoop(walk, node, place);
  else if (ts.isAwaitExpression(node)) visitAwait(walk, node, place);
  else if (ts.isYieldExpression(node)) visitYield(walk, node, place);
  else if (ts.isClassStaticBlockDeclaration(node)) visitStaticBlock(walk, node, place);
  else if (ts.isClassLike(node)) walk.visitChildren(node, { ...place, isDetached: true });
  else walk.visitChildren(node, place);
  if (ts.isBlock(node)) pauseAtDisposal(walk, node, place);
  keepStatementApart(walk, node);
}

/** Generated code has chains of thousands of `+`, too deep to recurse into. */
function visitOperands(walk: Walk, node: ts.BinaryExpression, place: Place): void {
  const rights = [node.right];
  let { left } = node;
  for (; ts.isBinaryExpression(left) && !walk.markers.byNode.has(left); left = left.left) {
    rights.push(left.right);
  }
  for (const operand of [left, ...rights.reverse()]) walk.visit(operand, place);
}

/** In code without semicolons, added parentheses could join a statement to its neighbours. */
function keepStatementApart({ edits }: Walk, node: ts.Node): void {
  const isExpression = ts.isExpressionStatement(node);
  const takesSemicolon =
    isExpression ||
    ts.isVariableStatement(node) ||
    (ts.isReturnStatement(node) && node.expression) ||
    ts.isThrowStatement(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isExportAssignment(node);
  if (!takesSemicolon) return;
  if (isExpression && edits.opensParenthesisAt(node.getStart()))
    edits.before(node.getStart(), '0,');
  const hasSemicolon = node.getSourceFile().text[node.end - 1] === ';';
  if (!hasSemicolon && edits.endsAt(node.end)) edits.after(node.end, ';');
}
