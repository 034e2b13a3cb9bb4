// Finds type annotations: TypeScript's own or, in a JavaScript file, those in JSDoc.
import ts from 'typescript';
import { labelOf } from './names';
import type { FunctionNode, VariableOrParameter } from './nodes';

const MAX_SHOWN_LENGTH = 120;

export function annotationOf(node: VariableOrParameter): ts.TypeNode | undefined {
  if (!isJavaScript(node)) return node.type;
  const ownType = ts.getJSDocType(node);
  if (ownType || !ts.isParameter(node)) return ownType;
  const functionType = jsDocFunctionType(node.parent);
  // A named type, as in `@type {Handler}`, counts as the annotation of every parameter.
  if (!functionType || !ts.isFunctionLike(functionType)) return functionType;
  return functionType.parameters[node.parent.parameters.indexOf(node)]?.type;
}

export function returnAnnotationOf(fn: FunctionNode): ts.TypeNode | undefined {
  return isJavaScript(fn) ? (ts.getJSDocReturnType(fn) ?? jsDocFunctionType(fn)) : fn.type;
}

/** Whether a return type promises no result: `void`, `never`, `asserts x` or a promise of one. */
export function isVoid(type: ts.TypeNode): boolean {
  if (ts.isTypePredicateNode(type)) return type.assertsModifier !== undefined;
  if (ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Promise') {
    return type.typeArguments?.some(isVoid) ?? false;
  }
  return type.kind === ts.SyntaxKind.VoidKeyword || type.kind === ts.SyntaxKind.NeverKeyword;
}

/** The annotation as a trace shows it. */
export function annotationText(type: ts.TypeNode | undefined): string | undefined {
  return type && labelOf(type, MAX_SHOWN_LENGTH);
}

function isJavaScript(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

/** A JSDoc `@type` on a function annotates its parameters and its result at once. */
function jsDocFunctionType(fn: ts.Node): ts.TypeNode | undefined {
  if (!isJavaScript(fn) || !ts.isFunctionLike(fn)) return undefined;
  return ts.getJSDocTypeTag(fn)?.typeExpression.type;
}
