// Records a write that an error message may quote (see ../syntax/quoted.ts), and leaves the quoted
// text as it is. Such a write is recorded just before it is made:
//
//   (a[k] ??= []).push(x)   ->   (a[k] ??= (o = a, k1 = k, v = ([]), f?.write(0, v, o, [k1]), v)).push(x)
//   words[i++].trim()       ->   (f?.write(0, f?.stepped(i, 1)), words[i++].trim())
//
// A write that fits neither form is not recorded.
import ts from 'typescript';
import { isAssignable } from '../syntax/declarations';
import { hasModifier, isAssignment, isFunctionValue, isPlainAssignment } from '../syntax/nodes';
import { isWrapper, unwrap, withLabels } from '../syntax/nodes';
import { isCallee } from '../syntax/quoted';
import { isAccess, isInPattern, isLogicalAssignment, isPattern } from '../syntax/write-targets';
import { isUpdate, type Update, type WriteExpression } from '../syntax/write-targets';
import type { WalkContext } from '../walk/context';
import type { Walk } from '../walk/walk';
import type { PlannedWrite } from '../walk/write-plan';
import { harmlessRead, WriteOperands } from './write-operands';
import { addWriteSite } from './write-sites';

/** The compilers' other helpers that set a private field take the value as their third argument. */
const HELPER_WITH_VALUE_FOURTH = /spec_?set|PrivateSetter/i;

/** Whether `node` assigns a variable, which can be given the same value again with no effect. */
export function canAssignAgain(node: WriteExpression): boolean {
  return isAssignment(node) && isAssignable(unwrap(node.left));
}

export function visitQuotedWrite(
  walk: Walk,
  node: WriteExpression,
  quoter: ts.Node,
  { target, plan }: PlannedWrite,
  context: WalkContext,
): void {
  const { frame } = context;
  frame.temporaries.during(() => {
    const operands = new WriteOperands(frame, { keepsText: true });
    const rest = operands.of(target, plan);
    const record = (value: string): string =>
      frame.call('write', addWriteSite(walk, plan, context), value, ...rest);
    walk.visitChildren(node, context);

    const value = assignedExpressionOf(node);
    const oldValue = isUpdate(node) && runsFirstIn(quoter, node) && harmlessRead(frame, target);
    if (value) {
      const result = frame.temporaries.take();
      const before = [...operands.preparations, `${result}=(${isFunctionValue(value) ? '0,' : ''}`];
      walk.edits.wrap(value, `(${before.join(',')}`, `),${record(result)},${result})`);
    } else if (oldValue) {
      const step = node.operator === ts.SyntaxKind.PlusPlusToken ? 1 : -1;
      const code = [...operands.preparations, record(frame.call('stepped', oldValue, step))];
      runBefore(walk, quoter, code.join(','));
    }
  });
}

/** The expression whose value is stored just as it is, unless it would lose its name by a wrapper. */
function assignedExpressionOf(node: WriteExpression): ts.Expression | undefined {
  if (ts.isCallExpression(node)) {
    return node.arguments[HELPER_WITH_VALUE_FOURTH.test(node.expression.getText()) ? 3 : 2];
  }
  if (!isAssignment(node) || !(isPlainAssignment(node) || isLogicalAssignment(node))) return;
  const target = unwrap(node.left);
  const givesName = ts.isIdentifier(target) && isFunctionValue(node.right);
  return givesName || isPattern(target) ? undefined : node.right;
}

/** Whether code can go before `quoter`, and nothing but names and paths is then read until `update`. */
function runsFirstIn(quoter: ts.Node, update: Update): boolean {
  const canGoBefore =
    ts.isCallOrNewExpression(quoter) ||
    (isPlainAssignment(quoter) && !isInPattern(quoter)) ||
    ts.isForOfStatement(quoter) ||
    ts.isVariableDeclaration(quoter);
  // Parentheses in the middle of `a?.b().c` would stop it from skipping the rest.
  const isInChain = ts.isOptionalChain(quoter) && ts.isOptionalChain(quoter.parent);
  if (!canGoBefore || isInChain) return false;
  for (let node: ts.Node = update; node.parent !== quoter; node = node.parent) {
    const { parent } = node;
    const isKey = ts.isElementAccessExpression(parent) && parent.argumentExpression === node;
    const isFirst = isKey
      ? !ts.isOptionalChain(parent) && isPath(parent.expression)
      : isWrapper(parent) || isAccess(parent) || isCallee(node);
    if (!isFirst) return false;
  }
  return true;
}

function isPath(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (!isAccess(node)) return ts.isToken(node);
  const hasPathAsKey = !ts.isElementAccessExpression(node) || isPath(node.argumentExpression);
  return hasPathAsKey && isPath(node.expression);
}

function runBefore(walk: Walk, quoter: ts.Node, code: string): void {
  const { edits } = walk;
  if (ts.isForOfStatement(quoter)) {
    // This makes one statement of the two, and needs nothing after the loop.
    edits.before(withLabels(quoter).getStart(), `if(${code},0);else `);
  } else if (ts.isVariableDeclaration(quoter)) {
    const isExported = hasModifier(quoter.parent.parent, ts.SyntaxKind.ExportKeyword);
    edits.before(quoter.getStart(), `${isExported ? '{}' : walk.newVariable()}=[${code}],`);
  } else {
    edits.wrap(quoter, `(${code},`, ')');
  }
}
