// Finds the node that a `@trace` comment marks.
import ts from 'typescript';
import { isUntraceable } from '../syntax/nodes';

/**
 * The outermost node whose leading comments contain `offset`. There is none if the offset is in
 * code, such as a string or the text of JSX.
 */
export function nodeAfterComment(file: ts.SourceFile, offset: number): ts.Node | undefined {
  let node: ts.Node | undefined = file;
  for (;;) {
    node = node.getChildren(file).find((child) => !ts.isJSDoc(child) && offset < child.end);
    if (!node || ts.isJsxText(node)) return undefined;
    if (node.kind !== ts.SyntaxKind.SyntaxList && offset < node.getStart(file)) return node;
  }
}

/** The node that is marked by a marker just before `next`, unless nothing there can be traced. */
export function markerTarget(next: ts.Node): ts.Node | undefined {
  if (ts.isToken(next) || ts.isDecorator(next)) {
    // A marker inside a declaration's head, as after `export` or a decorator, marks the
    // declaration.
    const isAtEndOfBody = next.kind === ts.SyntaxKind.CloseBraceToken;
    return isMarkableDeclaration(next.parent) && !isAtEndOfBody ? next.parent : undefined;
  }
  if (isOverload(next)) return implementationOf(next);
  const isMemberOfType = ts.isTypeElement(next) && !ts.isClassElement(next);
  return isUntraceable(next) || isMemberOfType ? undefined : next;
}

function isMarkableDeclaration(node: ts.Node): boolean {
  return (
    ts.isFunctionLike(node) ||
    ts.isClassLike(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isVariableStatement(node)
  );
}

function isOverload(node: ts.Node): boolean {
  const canBeOverloaded =
    ts.isFunctionDeclaration(node) ||
    ts.isMethodDeclaration(node) ||
    ts.isConstructorDeclaration(node);
  return canBeOverloaded && !node.body;
}

/** The later signature of the same name that has the body. */
function implementationOf(overload: ts.Node): ts.Node | undefined {
  const nameOf = (node: ts.Node): string | undefined =>
    (node as ts.NamedDeclaration).name?.getText();
  return ts.forEachChild(overload.parent, (sibling) => {
    const isNamesake = sibling.kind === overload.kind && nameOf(sibling) === nameOf(overload);
    return isNamesake && sibling.pos > overload.pos && !isOverload(sibling) ? sibling : undefined;
  });
}
