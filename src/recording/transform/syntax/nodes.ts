// Questions about single nodes.
import ts from 'typescript';
import { abbreviate } from '../../../common/model/text';

export type FunctionNode = ts.FunctionLikeDeclaration & { body: ts.ConciseBody };

export function isFunctionNode(node: ts.Node): node is FunctionNode {
  return ts.isFunctionLike(node) && (node as ts.FunctionLikeDeclaration).body !== undefined;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (ts.canHaveModifiers(node) && node.modifiers?.some((one) => one.kind === kind)) ?? false;
}

export function isAsync(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AsyncKeyword);
}

/** Parentheses and the type syntax that leaves an expression's value as it is. */
export function isWrapper(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isExpressionWithTypeArguments(node)
  );
}

export function unwrap(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

export function isFunctionValue(node: ts.Expression): boolean {
  const inner = unwrap(node);
  return ts.isFunctionExpression(inner) || ts.isArrowFunction(inner) || ts.isClassExpression(inner);
}

/** Syntax with no code that runs, or that must stay constant. */
export function isInert(node: ts.Node): boolean {
  return (
    (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isImportDeclaration(node) ||
    hasModifier(node, ts.SyntaxKind.DeclareKeyword)
  );
}

export function hasCall(node: ts.Node): boolean {
  return ts.isCallLikeExpression(node) || (node.forEachChild(hasCall) ?? false);
}

export function boundNames(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return name.text === 'this' ? [] : [name];
  return name.elements.flatMap((part) => (ts.isBindingElement(part) ? boundNames(part.name) : []));
}

/** A node's source as a short, single line. */
export function labelOf(node: ts.Node, length = 60): string {
  return abbreviate(
    node
      .getText()
      .slice(0, 20 * length)
      .replace(/\s+/g, ' '),
    length,
  );
}

function keyOf(name: ts.Node): string {
  return ts.isStringLiteralLike(name) || ts.isMemberName(name) ? name.text : labelOf(name);
}

/** The name that a function or class has, or is given by what it is assigned to. */
export function nameNodeOf(node: ts.Node): ts.Node | undefined {
  const own = (node as ts.NamedDeclaration).name;
  if (own) return own;
  let { parent } = node;
  while (isWrapper(parent)) parent = parent.parent;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
    const { left } = parent;
    return ts.isPropertyAccessExpression(left)
      ? left.name
      : ts.isIdentifier(left)
        ? left
        : undefined;
  }
  return ts.isExpression(node) && ts.hasOnlyExpressionInitializer(parent) ? parent.name : undefined;
}

/** `name`, `Class.name`, or nothing for an anonymous function. */
export function functionName(node: FunctionNode): string | undefined {
  const name = nameNodeOf(node);
  const isDefault = ts.isExportAssignment(node.parent) || ts.isFunctionDeclaration(node);
  const unnamed = ts.isConstructorDeclaration(node) ? 'constructor' : isDefault ? 'default' : '';
  const own = name ? keyOf(name) : unnamed;
  const holder = (name?.parent ?? node).parent;
  const className = own && ts.isClassLike(holder) ? nameNodeOf(holder) : undefined;
  return className ? `${keyOf(className)}.${own}` : own || undefined;
}

/** The variable or property that an argument reads, if it is that simple. */
export function readName(argument: ts.Expression): string {
  const inner = unwrap(argument);
  if (ts.isPropertyAccessExpression(inner)) return inner.name.text;
  return ts.isIdentifier(inner) ? inner.text : '';
}
