// The syntax that writes, and the targets that it writes to. In `[a, grid[i][j]] = pair`, the
// targets are `a` and `grid[i][j]`.
import ts from 'typescript';
import { descendants, isAssignment, isPlainAssignment, isWrapper, unwrap } from './nodes';

export type Update = ts.PrefixUnaryExpression | ts.PostfixUnaryExpression;
export type Assignment = ts.AssignmentExpression<ts.AssignmentOperatorToken>;
/** A call is a compiler's helper that sets a private field. It is its own target. */
export type WriteExpression = Assignment | Update | ts.CallExpression;

/** `grid[i].x` starts at the root `grid`, and has the accesses `grid[i]` and `grid[i].x`. */
export interface AccessPath {
  root: ts.Expression;
  accesses: ts.AccessExpression[];
}

const Kind = ts.SyntaxKind;

/** `x++`, `--x` and so on. */
export function isUpdate(node: ts.Node): node is Update {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === Kind.PlusPlusToken || node.operator === Kind.MinusMinusToken;
}

/** `a &&= b`, `a ||= b` and `a ??= b`, which do not always write. */
export function isLogicalAssignment({ operatorToken: { kind } }: Assignment): boolean {
  return (
    kind === Kind.AmpersandAmpersandEqualsToken ||
    kind === Kind.BarBarEqualsToken ||
    kind === Kind.QuestionQuestionEqualsToken
  );
}

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The parser reads the pattern of an assignment as a literal. */
export function isPattern(node: ts.Node): node is ts.AssignmentPattern {
  return ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);
}

/** For the pattern of an assignment or of a declaration. It may mistake a default for a pattern. */
export function hasInnerPattern(pattern: ts.Node): boolean {
  const isAnyPattern = (node: ts.Node): boolean =>
    isPattern(node) || ts.isArrayBindingPattern(node) || ts.isObjectBindingPattern(node);
  const parts = descendants(pattern, (node) => !isAccess(node));
  return [...parts].some((node) => node !== pattern && isAnyPattern(node));
}

/** The targets that `node` itself writes to, if it is an assignment, an update or such a loop. */
export function targetsWrittenBy(node: ts.Node): ts.Expression[] {
  if (isUpdate(node)) return targetsIn(node.operand);
  if (isAssignment(node)) return isInPattern(node) ? [] : targetsIn(node.left);
  if (!ts.isForInStatement(node) && !ts.isForOfStatement(node)) return [];
  return ts.isVariableDeclarationList(node.initializer) ? [] : targetsIn(node.initializer);
}

/** In a swap such as `[a.x, a.y] = [a.y, a.x]`, the element that `target` is given. */
export function elementGivenTo(target: ts.Expression): ts.Expression | undefined {
  let outer: ts.Node = target;
  while (isWrapper(outer.parent)) outer = outer.parent;
  const pattern = outer.parent;
  if (!ts.isArrayLiteralExpression(pattern) || hasInnerPattern(pattern)) return undefined;
  const { parent } = pattern;
  if (!isPlainAssignment(parent) || isInPattern(parent)) return undefined;
  const list = unwrap(parent.right);
  if (!ts.isArrayLiteralExpression(list) || list.elements.some(ts.isSpreadElement))
    return undefined;
  const element = list.elements[pattern.elements.indexOf(outer as ts.Expression)];
  return element && !ts.isOmittedExpression(element) ? element : undefined;
}

export function pathOf(target: ts.Expression): AccessPath {
  const accesses = [];
  let root = unwrap(target);
  for (; isAccess(root) && !ts.isOptionalChain(root); root = unwrap(root.expression)) {
    accesses.push(root);
  }
  return { root, accesses: accesses.reverse() };
}

/** The key of `a.b`, `a['b']` or `a[2]`. A private name and a computed key give `undefined`. */
export function fixedKeyOf(access: ts.AccessExpression): string | number | undefined {
  if (ts.isPropertyAccessExpression(access)) {
    return ts.isIdentifier(access.name) ? access.name.text : undefined;
  }
  const key = unwrap(access.argumentExpression);
  if (ts.isStringLiteralLike(key)) return key.text;
  return ts.isNumericLiteral(key) && /^\d{1,15}$/.test(key.text) ? Number(key.text) : undefined;
}

export function hasComputedKey(access: ts.AccessExpression): access is ts.ElementAccessExpression {
  return ts.isElementAccessExpression(access) && fixedKeyOf(access) === undefined;
}

/** Whether `node` is `this` or `super`, whose properties both belong to the receiver. */
export function isReceiver({ kind }: ts.Node): boolean {
  return kind === Kind.ThisKeyword || kind === Kind.SuperKeyword;
}

function targetsIn(outer: ts.Node): ts.Expression[] {
  const node = isWrapper(outer) ? unwrap(outer.expression) : outer;
  if (ts.isIdentifier(node) || isAccess(node)) return [node];
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(targetsIn);
  if (ts.isObjectLiteralExpression(node)) return node.properties.flatMap(targetsIn);
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return targetsIn(node.expression);
  if (ts.isPropertyAssignment(node)) return targetsIn(node.initializer);
  if (ts.isShorthandPropertyAssignment(node)) return [node.name];
  return isPlainAssignment(node) ? targetsIn(node.left) : [];
}

/** In `[a = 1] = list`, the `a = 1` only looks like an assignment. It gives a default. */
export function isInPattern(node: ts.Node): boolean {
  let outer = node;
  while (isPartOfLiteral(outer)) outer = outer.parent;
  if (outer === node || !isPattern(outer)) return false;
  const { parent } = outer;
  if (isPlainAssignment(parent)) return parent.left === outer;
  const isLoop = ts.isForInStatement(parent) || ts.isForOfStatement(parent);
  return isLoop && parent.initializer === outer;
}

function isPartOfLiteral(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node;
  return isPattern(parent) || ts.isSpreadElement(parent);
}
