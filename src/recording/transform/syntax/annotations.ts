// Which names carry a type: TypeScript's annotations or, in JavaScript, JSDoc's.
import ts from 'typescript';
import { labelOf, type FunctionNode } from './nodes';

function isJavaScript(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

/** A JSDoc `@type` on a function gives its parameters and its result at once. */
function wholeTypeOf(fn: ts.Node): ts.TypeNode | undefined {
  return isJavaScript(fn) && ts.isFunctionLike(fn)
    ? ts.getJSDocTypeTag(fn)?.typeExpression.type
    : undefined;
}

export function annotationOf(
  node: ts.VariableDeclaration | ts.ParameterDeclaration,
): ts.TypeNode | undefined {
  if (!isJavaScript(node)) return node.type;
  const own = ts.getJSDocType(node);
  if (own || !ts.isParameter(node)) return own;
  const whole = wholeTypeOf(node.parent);
  if (!whole || !ts.isFunctionLike(whole)) return whole;
  return whole.parameters[node.parent.parameters.indexOf(node)]?.type;
}

export function returnAnnotationOf(fn: FunctionNode): ts.TypeNode | undefined {
  return isJavaScript(fn) ? (ts.getJSDocReturnType(fn) ?? wholeTypeOf(fn)) : fn.type;
}

/** Whether a return type says that there is no result to look at. */
export function isVoid(type: ts.TypeNode): boolean {
  if (ts.isTypePredicateNode(type)) return type.assertsModifier !== undefined;
  if (ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Promise') {
    return type.typeArguments?.some(isVoid) ?? false;
  }
  return type.kind === ts.SyntaxKind.VoidKeyword || type.kind === ts.SyntaxKind.NeverKeyword;
}

export function annotationText(type: ts.TypeNode | undefined): string | undefined {
  return type && labelOf(type, 120);
}
