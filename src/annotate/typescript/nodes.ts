// Finds the node and the function at the cursor, and the node that a function's comments go before.
import ts from 'typescript';
import { functionName } from '../../recording/transform/syntax/names';
import {
  descendants,
  isFunctionNode,
  isPlainAssignment,
  isWrapper,
  type FunctionNode,
} from '../../recording/transform/syntax/nodes';

/** The innermost node that contains the range. The comments before a node count as part of it. */
export function nodeAround(file: ts.SourceFile, start: number, end = start): ts.Node {
  const ifCodeContains = (child: ts.Node): ts.Node | undefined =>
    child.getStart() <= start && end <= child.end ? child : undefined;
  const ifCommentsContain = (child: ts.Node): ts.Node | undefined =>
    child.pos <= start && end <= child.end ? child : undefined;
  let node: ts.Node = file;
  for (;;) {
    const child: ts.Node | undefined =
      node.forEachChild(ifCodeContains) ?? node.forEachChild(ifCommentsContain);
    if (!child) return node;
    node = child;
  }
}

/**
 * The node that a function's comments go before, which TypeScript calls their host. For
 * `const f = () => {}` that is the whole statement, and for a callback it is the function itself.
 */
export function commentHostOf(fn: ts.Node): ts.Node {
  if (!ts.isExpression(fn)) return fn;
  let { parent } = fn;
  while (isWrapper(parent)) parent = parent.parent;
  if (ts.isVariableDeclaration(parent)) return ownStatementOf(parent) ?? fn;
  if (isPlainAssignment(parent))
    return ts.isExpressionStatement(parent.parent) ? parent.parent : fn;
  const isDeclaration =
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isExportAssignment(parent);
  return isDeclaration ? parent : fn;
}

/** The statement that declares this variable, if it declares no other. */
export function ownStatementOf({ parent: list }: ts.VariableDeclaration): ts.Node | undefined {
  const isAlone = ts.isVariableDeclarationList(list) && list.declarations.length === 1;
  return isAlone && ts.isVariableStatement(list.parent) ? list.parent : undefined;
}

/**
 * The innermost named function whose declaration contains `start`, or else the innermost of all.
 */
export function functionAround(start: ts.Node): FunctionNode | undefined {
  let innermost: FunctionNode | undefined;
  for (let node: ts.Node | undefined = start; node; node = node.parent) {
    const fn = functionDeclaredBy(node);
    if (fn && functionName(fn)) return fn;
    innermost ??= fn;
  }
  return innermost;
}

/** The inverse of `commentHostOf`. */
export function functionDeclaredBy(host: ts.Node): FunctionNode | undefined {
  if (isFunctionNode(host)) return host;
  const shouldEnter = (node: ts.Node): boolean => !ts.isFunctionLike(node) && !ts.isBlock(node);
  for (const node of descendants(host, shouldEnter)) {
    if (isFunctionNode(node)) return commentHostOf(node) === host ? node : undefined;
  }
  return undefined;
}

/** What an action's title calls a function. */
export function titleOf(fn: FunctionNode): string {
  return functionName(fn) ?? 'this function';
}
