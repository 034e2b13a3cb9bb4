// How far a marker reaches.
import ts from 'typescript';
import { annotationOf, returnAnnotationOf } from '../syntax/annotations';
import type { PlacedMarker } from '../markers/find-markers';
import { isFunctionNode, isWrapper, unwrap } from '../syntax/nodes';
import type { Place, Walk } from './walk';

export function marked(place: Place, marker: PlacedMarker): Place {
  const level = marker.level ?? place.region?.level ?? 1;
  return { ...place, region: { ...marker, level }, isMarked: true };
}

/** The place of `node`, given that of its parent. */
export function placeAt(walk: Walk, node: ts.Node, around: Place): Place {
  const marker = walk.markers.byNode.get(node);
  if (marker) return marked(around, marker);
  return around.isMarked && !passesMark(node) ? { ...around, isMarked: false } : around;
}

/** A marker stands before a function also when only the syntax that declares it lies between. */
function passesMark(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent)) return isMarkedCallback(node);
  return (
    ts.isSourceFile(parent) ||
    ts.isVariableStatement(parent) ||
    ts.isVariableDeclarationList(parent) ||
    ts.isVariableDeclaration(parent) ||
    ts.isExpressionStatement(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isExportAssignment(parent) ||
    ts.isModuleDeclaration(parent) ||
    ts.isModuleBlock(parent) ||
    ts.isClassLike(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken) ||
    isWrapper(parent)
  );
}

/** `memo((n: number) => …)` is marked by a marker before it; `xs.map((x) => …)` is not. */
function isMarkedCallback(node: ts.Node): boolean {
  const inner = ts.isExpression(node) ? unwrap(node) : node;
  if (!isFunctionNode(inner))
    return ts.isCallOrNewExpression(inner) || ts.isObjectLiteralExpression(inner);
  const isCalled = (node.parent as ts.CallExpression).expression === node;
  return isCalled || Boolean(returnAnnotationOf(inner)) || inner.parameters.some(annotationOf);
}
