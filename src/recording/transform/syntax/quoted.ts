// V8 quotes the program's code in some of its error messages: what is called, what is iterated over
// and what is destructured.
//
//   handlers[i++]()          handlers[(i++)] is not a function
//   (lists[k] ??= 1).push()  lists[k].push is not a function
//
// Trace code around a quoted expression would show up there. Of an assignment, V8 quotes only the
// target.
import ts from 'typescript';
import { isAssignment, isWrapper, unwrap } from './nodes';
import { hasInnerPattern, isAccess, isPattern } from './write-targets';

/** The outermost call, loop, declaration or the like whose error would quote `node`. */
export function quoterOf(node: ts.Node): ts.Node | undefined {
  let quoter;
  for (let inner = node; ; inner = inner.parent) {
    if (isQuotedByParent(inner)) quoter = inner.parent;
    if (!isQuotedWithParent(inner)) return quoter;
  }
}

function isQuotedByParent(node: ts.Node): boolean {
  if (isCallee(node)) return true;
  // An array literal can always be iterated over and destructured, though its elements cannot.
  const mayFail = !ts.isExpression(node) || !ts.isArrayLiteralExpression(unwrap(node));
  const pattern = patternFor(node);
  return pattern ? mayFail || hasInnerPattern(pattern) : mayFail && isIterated(node);
}

function isIterated(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isForOfStatement(parent)) return parent.expression === node;
  if (ts.isYieldExpression(parent)) return parent.asteriskToken !== undefined;
  return ts.isSpreadElement(parent);
}

/** The pattern that destructures `node`, if any. */
function patternFor(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (isAssignment(parent)) {
    return parent.right === node && isPattern(parent.left) ? parent.left : undefined;
  }
  const isDeclaration =
    ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent);
  if (!isDeclaration || parent.initializer !== node) return undefined;
  return ts.isIdentifier(parent.name) ? undefined : parent.name;
}

/** Whether a quotation of the node's parent includes the node. */
function isQuotedWithParent(node: ts.Node): boolean {
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  return (
    isCallee(node) ||
    isWrapper(parent) ||
    isAccess(parent) ||
    ts.isBinaryExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isPostfixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isDeleteExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isTemplateSpan(parent) ||
    (ts.isTemplateExpression(parent) && !ts.isTaggedTemplateExpression(parent.parent))
  );
}

export function isCallee(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === node;
  return ts.isCallOrNewExpression(parent) && parent.expression === node;
}
