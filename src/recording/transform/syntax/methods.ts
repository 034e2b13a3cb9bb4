// Which functions have a `this` that is worth recording.
import ts from 'typescript';
import { descendants, isFunctionValue, isPlainAssignment, isWrapper } from './nodes';
import type { FunctionNode } from './nodes';
import { isStatic } from './private-members';

export interface Receiver {
  /** `class` is for a static method, and `new` for a constructor. */
  kind: 'object' | 'class' | 'new';
  /** The `this` parameter or else the function's name: where the trace says that `this` is. */
  place: ts.Node | undefined;
  annotation: ts.TypeNode | undefined;
  /** False for a plain function that uses `this` without declaring it. Only `all` records that. */
  isDeclared: boolean;
}

export function receiverOf(fn: FunctionNode): Receiver | undefined {
  const parameter = fn.parameters.find(({ name }) => name.getText() === 'this');
  const annotation = parameter?.type ?? jsDocThisType(fn);
  if (annotation?.kind === ts.SyntaxKind.VoidKeyword) return undefined;
  const receiver = (kind: Receiver['kind'], isDeclared = true): Receiver => ({
    kind,
    place: parameter?.name ?? fn.name,
    annotation,
    isDeclared,
  });

  if (ts.isConstructorDeclaration(fn)) return receiver('new');
  if (ts.isClassLike(fn.parent)) {
    if (!isStatic(fn)) return receiver('object');
    return usesThis(fn) || hasStaticState(fn.parent) ? receiver('class') : undefined;
  }
  if (annotation) return receiver('object');
  const holder = holderOf(fn);
  if (ts.isArrowFunction(fn)) {
    const isInstanceField = ts.isPropertyDeclaration(holder) && !isStatic(holder);
    return isInstanceField && usesThis(fn) ? receiver('object') : undefined;
  }
  // An object whose methods never use `this`, such as a visitor, is only a list of functions.
  return usesThis(fn) ? receiver('object', isHeldAsMethod(holder)) : undefined;
}

/** Whether the function, or an arrow function in it, has `this` or `super`. */
export function usesThis(fn: FunctionNode): boolean {
  // Searching the text is much faster than walking the tree, and settles most functions.
  if (!/this|super/.test(fn.getText())) return false;
  const sharesThis = (node: ts.Node): boolean =>
    node === fn || ts.isArrowFunction(node) || !(ts.isFunctionLike(node) || ts.isClassLike(node));
  for (const { kind } of descendants(fn, sharesThis)) {
    if (kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.SuperKeyword) return true;
  }
  return false;
}

/** Whether a constructor may return another object in place of `this`. */
export function returnsValue(fn: FunctionNode): boolean {
  const nodes = [...descendants(fn.body, (node) => !ts.isFunctionLike(node))];
  return nodes.some((node) => ts.isReturnStatement(node) && node.expression !== undefined);
}

function hasStaticState({ members }: ts.ClassLikeDeclaration): boolean {
  return members
    .filter(ts.isPropertyDeclaration)
    .some((field) => isStatic(field) && !(field.initializer && isFunctionValue(field.initializer)));
}

function jsDocThisType(fn: FunctionNode): ts.TypeNode | undefined {
  const isJavaScript = (fn.flags & ts.NodeFlags.JavaScriptFile) !== 0;
  if (!isJavaScript || ts.isArrowFunction(fn)) return undefined;
  return ts.getJSDocThisTag(fn)?.typeExpression.type;
}

function holderOf(fn: FunctionNode): ts.Node {
  let { parent } = fn as ts.Node;
  while (isWrapper(parent)) parent = parent.parent;
  return parent;
}

/** As in `{ m() {} }`, `{ m: function () {} }` and `A.prototype.m = function () {}`. */
function isHeldAsMethod(holder: ts.Node): boolean {
  if (isPlainAssignment(holder)) return !ts.isIdentifier(holder.left);
  return (
    ts.isObjectLiteralExpression(holder) ||
    ts.isPropertyAssignment(holder) ||
    ts.isPropertyDeclaration(holder)
  );
}
