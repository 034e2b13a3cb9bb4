// Questions about the kind and the parts of a syntax node.
import ts from 'typescript';

/** A function, method, accessor or constructor that has a body. */
export type FunctionNode = ts.FunctionLikeDeclaration & { body: ts.ConciseBody };

export type VariableOrParameter = ts.VariableDeclaration | ts.ParameterDeclaration;

export function isFunctionNode(node: ts.Node): node is FunctionNode {
  return ts.isFunctionLike(node) && (node as ts.FunctionLikeDeclaration).body !== undefined;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  if (!ts.canHaveModifiers(node)) return false;
  return node.modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export function isAsync(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AsyncKeyword);
}

/** Syntax that leaves the value of its expression as it is: `(x)`, `x as T`, `x!` and so on. */
export function isWrapper(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isExpressionWithTypeArguments(node)
  );
}

/** The expression inside any wrappers: `x` for `(x as T)!`. */
export function unwrap(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

/** Whether the expression is a function or a class that is written in place. */
export function isFunctionValue(node: ts.Expression): boolean {
  const inner = unwrap(node);
  return ts.isFunctionExpression(inner) || ts.isArrowFunction(inner) || ts.isClassExpression(inner);
}

/**
 * Syntax that never gets trace code. Types, imports and `declare`s have no code to trace, and an
 * enum's members must stay constant.
 */
export function isUntraceable(node: ts.Node): boolean {
  return (
    (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isImportDeclaration(node) ||
    hasModifier(node, ts.SyntaxKind.DeclareKeyword)
  );
}

/** A statement such as `'use strict'`. */
export function isDirective(node: ts.Node): boolean {
  return ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
}

/** An import or a directive: what stands at the top of a file, before its real code. */
export function isPreamble(node: ts.Node): boolean {
  return ts.isImportDeclaration(node) || isDirective(node);
}

/** `a = b`, but not `a += b`. */
export function isPlainAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.EqualsToken> {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

/** `a = b`, `a += b`, `a ??= b` and so on. */
export function isAssignment(
  node: ts.Node,
): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isCommaExpression(
  node: ts.Node,
): node is ts.BinaryExpression & { operatorToken: ts.Token<ts.SyntaxKind.CommaToken> } {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken;
}

/** An `await` expression, or the keyword in `for await`. */
export function isAwait(node: ts.Node): boolean {
  return ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword;
}

export function containsCall(node: ts.Node): boolean {
  return ts.isCallLikeExpression(node) || (node.forEachChild(containsCall) ?? false);
}

/** The variables that a loop declares in its head. */
export function loopVariables(loop: ts.IterationStatement): readonly ts.VariableDeclaration[] {
  const { initializer } = loop as ts.ForStatement;
  return initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
}

/** A statement with its labels. Trace code must not part them, or `continue label` would fail. */
export function withLabels(node: ts.Node): ts.Node {
  return ts.isLabeledStatement(node.parent) ? withLabels(node.parent) : node;
}

/** The first statements of a list, for as long as they pass `test`. */
export function leadingStatements(
  statements: readonly ts.Statement[],
  test: (statement: ts.Statement) => boolean,
): readonly ts.Statement[] {
  const firstOther = statements.findIndex((statement) => !test(statement));
  return firstOther < 0 ? statements : statements.slice(0, firstOther);
}

/**
 * `root` and all the nodes under it, in source order. The children of a node that fails
 * `shouldEnter` are left out. It does not recurse, because generated code can nest very deeply.
 */
export function* descendants(
  root: ts.Node,
  shouldEnter: (node: ts.Node) => boolean = () => true,
): Generator<ts.Node> {
  const pending = [root];
  while (pending.length > 0) {
    const node = pending.pop()!;
    yield node;
    if (!shouldEnter(node)) continue;
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
}
