// Finds the variables, parameters and results that can have a type annotation. The annotation
// decides whether a marker records their values.
import ts from 'typescript';
import { ANONYMOUS_NAME } from '../../common/model/site';
import { annotationOf, returnAnnotationOf } from '../../recording/transform/syntax/annotations';
import {
  boundNames,
  functionName,
  labelOf,
  nameNodeOf,
} from '../../recording/transform/syntax/names';
import {
  descendants,
  isFunctionNode,
  isFunctionValue,
  isUntraceable,
  type FunctionNode,
  type VariableOrParameter,
} from '../../recording/transform/syntax/nodes';
import type { OffsetRange } from '../../recording/transform/syntax/offsets';
import { titleOf } from './nodes';

interface TargetDetails {
  /** What an action's title calls the target. */
  label: string;
  /** The names that `skip=` must list to leave the target out. */
  names: string[];
  annotation: ts.TypeNode | undefined;
  isAnnotated: boolean;
  /** Where the colon of the annotation is, or would go. */
  colonOffset: number;
}

export type TypeTarget = TargetDetails &
  (
    | { kind: 'binding'; node: ts.VariableDeclaration }
    | { kind: 'parameter'; node: ts.ParameterDeclaration }
    | { kind: 'result'; node: FunctionNode }
  );

const MAX_LABEL_LENGTH = 40;

/** In source order. A target keeps its index when annotations are added. */
export function targetsIn(root: ts.Node): TypeTarget[] {
  const nodes = [...descendants(root, (node) => !isUntraceable(node))];
  return nodes.flatMap((node) => targetOf(node) ?? []);
}

function targetOf(node: ts.Node): TypeTarget | undefined {
  if (isFunctionNode(node)) return resultTarget(node);
  if (ts.isParameter(node)) {
    if (!isFunctionNode(node.parent) || node.name.getText() === 'this') return undefined;
    return { kind: 'parameter', node, ...detailsOf(node, (node.questionToken ?? node.name).end) };
  }
  if (!ts.isVariableDeclaration(node) || !node.initializer) return undefined;
  if (ts.isForInStatement(node.parent.parent)) return undefined;
  // A variable that holds a function is never recorded. It is a target only to remove its type.
  if (isFunctionValue(node.initializer) && !node.type) return undefined;
  return { kind: 'binding', node, ...detailsOf(node, node.name.end) };
}

function resultTarget(fn: FunctionNode): TypeTarget | undefined {
  if (ts.isConstructorDeclaration(fn) || ts.isSetAccessor(fn)) return undefined;
  const annotation = returnAnnotationOf(fn);
  return {
    kind: 'result',
    node: fn,
    label: `the result of ${titleOf(fn)}`,
    names: [functionName(fn) ?? ANONYMOUS_NAME],
    annotation,
    isAnnotated: annotation !== undefined,
    colonOffset: closingParenthesisOf(fn)?.end ?? fn.parameters.end,
  };
}

function detailsOf(node: VariableOrParameter, colonOffset: number): TargetDetails {
  const annotation = annotationOf(node);
  return {
    label: labelOf(node.name, MAX_LABEL_LENGTH),
    names: boundNames(node.name).map(({ text }) => text),
    annotation,
    isAnnotated: annotation !== undefined,
    colonOffset,
  };
}

/** The end of the parameter list. `x => …` has none. */
export function closingParenthesisOf(fn: FunctionNode): ts.Node | undefined {
  return fn.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
}

export function canBeRecorded(target: TypeTarget): boolean {
  return target.kind !== 'binding' || !isFunctionValue(target.node.initializer!);
}

/** The target whose keyword, name or annotation is at `offset`. */
export function targetAt(targets: TypeTarget[], offset: number): TypeTarget | undefined {
  const atOffset = targets.filter((target) => {
    const { start, end } = cursorRangeOf(target);
    return start <= offset && offset <= end;
  });
  // The range of a result is the function's whole head, so a parameter in that head goes first.
  return atOffset.findLast(({ kind }) => kind !== 'result') ?? atOffset.at(-1);
}

function cursorRangeOf({ kind, node, colonOffset }: TypeTarget): OffsetRange {
  if (kind === 'result') {
    const name = nameNodeOf(node) ?? node;
    return { start: Math.min(name.getStart(), node.getStart()), end: node.body.getStart() };
  }
  // The keyword of a declaration counts as part of its first variable.
  const { parent } = node;
  const followsKeyword = ts.isVariableDeclarationList(parent) && parent.declarations[0] === node;
  return { start: (followsKeyword ? parent : node).getStart(), end: node.type?.end ?? colonOffset };
}

/** The targets that a selection covers, wholly or in part. A result starts at the `)` before it. */
export function targetsBetween(targets: TypeTarget[], start: number, end: number): TypeTarget[] {
  return targets.filter(({ kind, node, colonOffset }) => {
    const targetStart = kind === 'result' ? colonOffset - 1 : node.getStart();
    const targetEnd = node.type?.end ?? colonOffset;
    return targetStart < end && start < targetEnd;
  });
}
