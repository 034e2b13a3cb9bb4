// Finds the ways to log an expression that do not change what the program does:
//
//   log('a + 1 =', a + 1);         on a line of its own, which reads best but evaluates it twice
//   return a + 1;
//
//   return o && log.value(f(o));   in place, if it has effects or is not always evaluated
import ts from 'typescript';
import { isNameOfParent, labelOf } from '../../recording/transform/syntax/names';
import { descendants, isAssignment } from '../../recording/transform/syntax/nodes';
import { isCommaExpression, isWrapper } from '../../recording/transform/syntax/nodes';
import {
  indentBefore,
  insertion,
  insertionAbove,
  lineEndingOf,
  type TextEdit,
} from '../text-edits';
import { quoteOf, semicolonOf } from './code-style';
import { startWithComments } from './comments';

const Kind = ts.SyntaxKind;
const SHORT_CIRCUIT_OPERATOR = /^(&&|\|\||\?\?)=?$/;
/** Besides calls, assignments, `++` and `--`. A spread runs an iterator or getters. */
const KINDS_WITH_EFFECTS = [
  Kind.AwaitExpression,
  Kind.YieldExpression,
  Kind.DeleteExpression,
  Kind.SpreadElement,
  Kind.SpreadAssignment,
  Kind.ClassExpression,
];

/** Each way is a list of edits, and the best way comes first. There may be none. */
export function waysToLog(node: ts.Expression, logName: string): TextEdit[][] {
  const quote = quoteOf(node.getSourceFile());
  const label = labelOf(node).replace(quote === '"' ? /["\\]/g : /['\\]/g, '\\$&');
  const logCall = `${logName}(${quote}${label} =${quote}, ${node.getText()})`;
  if (ts.isVariableDeclaration(node.parent) && isNameOfParent(node)) {
    const below = logBelowDeclaration(node.parent, logCall);
    return below ? [below] : [];
  }
  const above = logAboveStatement(node, logCall);
  const inPlace = logInPlace(node, logName);
  const mayRunGetter = [...descendants(node)].some(
    (part) => ts.isPropertyAccessExpression(part) || ts.isElementAccessExpression(part),
  );
  const ways = mayRunGetter ? [inPlace, above] : [above, inPlace];
  return ways.filter((way) => way !== undefined);
}

function logBelowDeclaration(
  node: ts.VariableDeclaration,
  logCall: string,
): TextEdit[] | undefined {
  const file = node.getSourceFile();
  const statement = node.parent.parent;
  if (!ts.isVariableStatement(statement)) return undefined;
  const indent = indentBefore(file.text, statement.getStart());
  if (indent === undefined) return [insertion(statement.end, ` ${logCall};`)];
  return [insertion(statement.end, lineEndingOf(file.text) + indent + logCall + semicolonOf(file))];
}

function logAboveStatement(node: ts.Expression, logCall: string): TextEdit[] | undefined {
  const file = node.getSourceFile();
  const statement = statementThatAlwaysEvaluates(node);
  if (!statement) return undefined;
  const start = startWithComments(statement);
  const sharesLine = indentBefore(file.text, start) === undefined;
  return [insertionAbove(file.text, start, logCall + (sharesLine ? ';' : semicolonOf(file)))];
}

function logInPlace(node: ts.Expression, logName: string): TextEdit[] | undefined {
  if (!isUsedOnlyForItsValue(node)) return undefined;
  // Without a second pair of parentheses, `a, b` would become two arguments.
  const depth = isCommaExpression(node) ? 2 : 1;
  return [
    insertion(node.getStart(), `${logName}.value${'('.repeat(depth)}`),
    insertion(node.end, ')'.repeat(depth)),
  ];
}

/**
 * The statement around `node`, if it always evaluates `node` exactly once, before any side effect.
 */
function statementThatAlwaysEvaluates(node: ts.Expression): ts.Node | undefined {
  let statement: ts.Node = node;
  while (!ts.isStatement(statement)) {
    if (!isAlwaysEvaluatedOnce(statement)) return undefined;
    statement = statement.parent;
  }
  const hasEarlierEffect = [...descendants(statement)].some(
    (part) => part.end <= node.end && hasEffect(part),
  );
  // There is no room for a second statement in a body without braces.
  const isInList = 'statements' in statement.parent;
  return isInList && !hasEarlierEffect ? statement : undefined;
}

/** Whether evaluating the parent of `node` is sure to evaluate `node`, and only once. */
function isAlwaysEvaluatedOnce(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isOptionalChain(parent)) return parent.expression === node;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isBinaryExpression(parent)) {
    return parent.right !== node || !SHORT_CIRCUIT_OPERATOR.test(parent.operatorToken.getText());
  }
  // A later declarator may read the earlier ones, which a line above could not.
  if (ts.isVariableDeclarationList(parent)) return parent.declarations[0] === node;
  return !(
    ts.isFunctionLike(parent) ||
    ts.isClassLike(parent) ||
    ts.isBindingElement(parent) ||
    ts.isCaseClause(parent) ||
    ts.isIterationStatement(parent, false)
  );
}

/** False if a call around the node would break it: an assignment's target, or a method's `this`. */
function isUsedOnlyForItsValue(node: ts.Node): boolean {
  const { parent } = node;
  if (isWrapper(parent)) return isUsedOnlyForItsValue(parent);
  const continuesOptionalChain =
    ts.isOptionalChain(node) && ts.isOptionalChain(parent) && parent.expression === node;
  if (continuesOptionalChain) return false;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== node;
  // An array or object literal may itself be the target of a destructuring assignment.
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) {
    return isUsedOnlyForItsValue(parent);
  }
  if (ts.isPropertyAssignment(parent) || ts.isSpreadAssignment(parent)) {
    return isUsedOnlyForItsValue(parent.parent);
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent))
    return parent.initializer !== node;
  if (isAssignment(parent)) return parent.left !== node;
  if (node.kind === Kind.SuperKeyword || ts.isSpreadElement(node)) return false;
  if (ts.isShorthandPropertyAssignment(parent)) return false;
  return ts.isAwaitExpression(parent) || ts.isYieldExpression(parent) || !hasEffect(parent);
}

/** Looks only at the node itself, and not at its children. */
function hasEffect(node: ts.Node): boolean {
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
    return node.operator === Kind.PlusPlusToken || node.operator === Kind.MinusMinusToken;
  }
  return (
    ts.isCallLikeExpression(node) || isAssignment(node) || KINDS_WITH_EFFECTS.includes(node.kind)
  );
}
