// The places whose annotation decides whether a value is recorded.
import ts from 'typescript';
import { annotationOf, returnAnnotationOf } from '../../recording/transform/syntax/annotations';
import {
  boundNames,
  functionName,
  isFunctionNode,
  isFunctionValue,
} from '../../recording/transform/syntax/nodes';
import {
  isInert,
  labelOf,
  nameNodeOf,
  type FunctionNode,
} from '../../recording/transform/syntax/nodes';
import { descendants, titleOf } from './nodes';

export type TypeSite = {
  /** For titles. */
  label: string;
  /** What `skip=` knows it by. */
  names: string[];
  annotation: ts.TypeNode | undefined;
  isAnnotated: boolean;
  /** Where the annotation goes, or begins with its colon. */
  at: number;
} & (
  | { kind: 'binding'; node: ts.VariableDeclaration }
  | { kind: 'parameter'; node: ts.ParameterDeclaration }
  | { kind: 'result'; node: FunctionNode }
);

/** In source order, which annotating does not change. */
export function sitesIn(root: ts.Node): TypeSite[] {
  const nodes = [...descendants(root, (node) => !isInert(node))];
  return nodes.flatMap((node) => siteOf(node) ?? []);
}

function siteOf(node: ts.Node): TypeSite | undefined {
  if (isFunctionNode(node)) {
    if (ts.isConstructorDeclaration(node) || ts.isSetAccessor(node)) return undefined;
    const annotation = returnAnnotationOf(node);
    const at = closingParenthesisOf(node)?.end ?? node.parameters.end;
    const [label, names] = [
      `the result of ${titleOf(node)}`,
      [functionName(node) ?? '(anonymous)'],
    ];
    return { kind: 'result', node, label, names, annotation, isAnnotated: !!annotation, at };
  }
  if (ts.isParameter(node) && isFunctionNode(node.parent) && node.name.getText() !== 'this') {
    return {
      kind: 'parameter',
      node,
      ...describe(node),
      at: (node.questionToken ?? node.name).end,
    };
  }
  if (
    ts.isVariableDeclaration(node) &&
    node.initializer &&
    !ts.isForInStatement(node.parent.parent)
  ) {
    // A function's own sites are what counts. An annotation that is there can still be removed.
    const isPointless = isFunctionValue(node.initializer) && !node.type;
    return isPointless
      ? undefined
      : { kind: 'binding', node, ...describe(node), at: node.name.end };
  }
  return undefined;
}

function describe(
  node: ts.VariableDeclaration | ts.ParameterDeclaration,
): Pick<TypeSite, 'label' | 'names' | 'annotation' | 'isAnnotated'> {
  const annotation = annotationOf(node);
  const names = boundNames(node.name).map(({ text }) => text);
  return { label: labelOf(node.name, 40), names, annotation, isAnnotated: !!annotation };
}

/** Missing for `x => …`. */
export function closingParenthesisOf(fn: FunctionNode): ts.Node | undefined {
  return fn.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
}

export function isRecorded(site: TypeSite): boolean {
  return site.kind !== 'binding' || !isFunctionValue(site.node.initializer!);
}

/** The site whose keyword, name or annotation is at `offset`. */
export function siteAt(sites: TypeSite[], offset: number): TypeSite | undefined {
  const touches = (site: TypeSite): boolean =>
    spansOf(site).some(([start, end]) => start <= offset && offset <= end);
  return (
    sites.findLast((site) => site.kind !== 'result' && touches(site)) ?? sites.findLast(touches)
  );
}

function spansOf(site: TypeSite): [number, number][] {
  const end = site.node.type?.end ?? site.at;
  if (site.kind === 'parameter') return [[site.node.getStart(), end]];
  if (site.kind === 'binding') {
    const { parent } = site.node;
    const isFirst = ts.isVariableDeclarationList(parent) && parent.declarations[0] === site.node;
    return [[(isFirst ? parent : site.node).getStart(), end]];
  }
  const name = nameNodeOf(site.node) ?? site.node;
  return [[Math.min(name.getStart(), site.node.getStart()), site.node.body.getStart()]];
}

/** Those that a selection reaches, if only in part. */
export function sitesBetween(sites: TypeSite[], start: number, end: number): TypeSite[] {
  return sites.filter(({ kind, node, at }) => {
    const from = kind === 'result' ? at - 1 : node.getStart();
    return from < end && start < (node.type?.end ?? at);
  });
}
