// Decides which marker applies to a node, and whether the node is that marker's target.
//
// A marker applies to all the code under the node that it stands before. A function that is its
// target is also recorded as a call, even with no return type:
//
//   /** @trace */
//   const outer = (n) => {      // the target, although `const outer =` stands in between
//     const inner = (m) => m;   // under the marker, but not its target
//   };
import ts from 'typescript';
import type { MarkerWithLine } from '../markers/find-markers';
import { annotationOf, returnAnnotationOf } from '../syntax/annotations';
import { isCommaExpression, isFunctionNode, isPlainAssignment } from '../syntax/nodes';
import { isWrapper, unwrap } from '../syntax/nodes';
import type { WalkContext } from './context';
import type { Walk } from './walk';

/** The context of a node that `marker` stands before. */
export function withMarker(outer: WalkContext, marker: MarkerWithLine): WalkContext {
  const level = marker.level ?? outer.marker?.level ?? 1;
  return { ...outer, marker: { ...marker, level }, isMarkerTarget: true };
}

/** The context of a source node, given the context of its parent. */
export function contextOf(walk: Walk, node: ts.Node, outer: WalkContext): WalkContext {
  const marker = walk.markers.byNode.get(node);
  if (marker) return withMarker(outer, marker);
  if (outer.isMarkerTarget && !inheritsTarget(node)) return { ...outer, isMarkerTarget: false };
  return outer;
}

/** Whether `node` is a marker's target if its parent is. That holds for syntax that declares. */
function inheritsTarget(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent)) return inheritsTargetFromCall(node, parent);
  if (isCommaExpression(parent)) return parent.left === node && isPlainAssignment(node);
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
    isPlainAssignment(parent) ||
    isWrapper(parent)
  );
}

/**
 * A function in a marked call is a target if it is called on the spot, or has an annotation. So the
 * callback in `memo((n: number) => …)` is a target, and the one in `xs.map((x) => …)` is not.
 */
function inheritsTargetFromCall(
  node: ts.Node,
  call: ts.CallExpression | ts.NewExpression,
): boolean {
  const inner = ts.isExpression(node) ? unwrap(node) : node;
  if (!isFunctionNode(inner)) {
    return ts.isCallOrNewExpression(inner) || ts.isObjectLiteralExpression(inner);
  }
  const isCalled = call.expression === node;
  return isCalled || returnAnnotationOf(inner) !== undefined || inner.parameters.some(annotationOf);
}
