// Decides which writes are recorded, and adds their sites.
//
// A write is recorded if its target starts with a recorded name or, under a marker, with `this`.
// The name's own marker is enough, so a function with no marker records its writes to a marked
// variable. The marker word `all` adds every other write.
import ts from 'typescript';
import type { SiteIndex } from '../../../common/model/site';
import type { StepSpec, WriteSiteSpec } from '../../../common/model/write-site';
import { annotationOf } from '../syntax/annotations';
import { declarationOf, type Declaration } from '../syntax/declarations';
import { labelOf, nameReadBy } from '../syntax/names';
import { isAssignment, isFunctionValue } from '../syntax/nodes';
import { offsetsOf } from '../syntax/offsets';
import { otherNamesOf } from '../syntax/value-names';
import { fixedKeyOf, isReceiver, pathOf } from '../syntax/write-targets';
import { filterSubjects, type WalkContext } from '../walk/context';
import { withMarker } from '../walk/marker-range';
import type { Walk } from '../walk/walk';
import type { WritePlan } from '../walk/write-plan';

/** How to record the write to `target`, if at all. Compiled code follows the source's plans. */
export function planWrite(
  walk: Walk,
  target: ts.Expression,
  context: WalkContext,
): WritePlan | undefined {
  if (walk.pairing) return walk.pairing.writes.get(target);
  const plan = planSourceWrite(walk, target, context);
  if (plan) walk.writePlans.set(target, plan);
  return plan;
}

export function addWriteSite(walk: Walk, plan: WritePlan, outer: WalkContext): SiteIndex {
  const { target, marker, enclosingName, declaredName, type } = plan;
  const context = { ...outer, marker, enclosingName };
  const { root, accesses } = pathOf(target);
  const rootName = nameOf(root);
  const details: Partial<WriteSiteSpec> = {
    root: rootName,
    steps: accesses.map(stepOf),
    declaredAt: declaredName && walk.pointAt(declaredName.getStart()),
    subjects: [...filterSubjects(context), rootName],
    otherNames: otherNamesOf(target),
    // Programs rely on where these options throw, and they have never applied to a write.
    maxChildren: undefined,
    maxDepth: undefined,
    nan: undefined,
  };
  return walk.addSite('write', nameOf(target), offsetsOf(target), context, { ...details, type });
}

function planSourceWrite(
  walk: Walk,
  target: ts.Expression,
  context: WalkContext,
): WritePlan | undefined {
  if (context.marker && !walk.recordsValues(context)) return undefined;
  if (definesFunction(target)) return undefined;
  const { root, accesses } = pathOf(target);
  const declaration = ts.isIdentifier(root) ? declarationOf(root) : undefined;
  if (declaration === 'with' || isDirectlyInWith(target)) return undefined;
  const name = isReceiver(root) ? 'this' : nameOf(root);
  const atDeclaration = declaration && contextAt(walk, declaration.name);
  if (atDeclaration?.marker?.skip?.includes(name)) return undefined;

  const isRecorded = atDeclaration ? isRecordedName(walk, declaration, atDeclaration) : false;
  const inForce = !context.marker && isRecorded ? atDeclaration! : context;
  if (!walk.recordsName(inForce, name, isRecorded || isReceiver(root))) return undefined;
  const variable = declaration?.variable;
  const isWholeVariable = variable && accesses.length === 0 && ts.isIdentifier(variable.name);
  return {
    target,
    marker: inForce.marker,
    enclosingName: context.enclosingName,
    declaredName: declaration?.name,
    type: isWholeVariable ? annotationOf(variable) : undefined,
  };
}

/** At the top level, `exports.f = function () {}` is a way to declare a function, and no event. */
function definesFunction(target: ts.Expression): boolean {
  const { parent } = target;
  if (!isAssignment(parent) || !isFunctionValue(parent.right)) return false;
  return ts.isPropertyAccessExpression(target) && !ts.findAncestor(parent, ts.isFunctionLike);
}

function isRecordedName(walk: Walk, declaration: Declaration, context: WalkContext): boolean {
  const { name, variable, isLocal } = declaration;
  if (!variable || !isLocal) return false;
  if (walk.parameterOffsets.has(name.getStart())) return true;
  // A parameter with no site belongs to a function whose calls are not recorded.
  if (ts.isParameter(variable)) return false;
  return walk.recordsName(context, name.text, annotationOf(variable) !== undefined);
}

/** A context with the marker that applies to `node`, which the walk may not have reached yet. */
function contextAt(walk: Walk, node: ts.Node): WalkContext {
  const markers = [];
  for (let outer = node; outer.parent; outer = outer.parent) {
    const marker = walk.markers.byNode.get(outer);
    if (marker) markers.push(marker);
  }
  return markers.reduceRight(withMarker, walk.topLevelContext);
}

/** There, even the names of trace code would be looked up in the program's object. */
function isDirectlyInWith(node: ts.Node): boolean {
  const isBodyOfWith = (inner: ts.Node): boolean | 'quit' => {
    if (ts.isSourceFile(inner) || ts.isFunctionLike(inner)) return 'quit';
    return ts.isWithStatement(inner.parent) && inner.parent.statement === inner;
  };
  return ts.findAncestor(node, isBodyOfWith) !== undefined;
}

function stepOf(access: ts.AccessExpression): StepSpec {
  const key = fixedKeyOf(access);
  if (key !== undefined) return { key };
  if (ts.isPropertyAccessExpression(access)) return { privateName: access.name.text };
  return { keyNames: nameReadBy(access.argumentExpression) };
}

function nameOf(node: ts.Expression): string {
  return ts.isIdentifier(node) ? node.text : labelOf(node);
}
