// Finds what a source's variables are called in the compiled code, and where they get their values.
// For an older target, `function f({ a })` becomes `function f(_a) { var a = _a.a; … }`, and in
// CommonJS `export const x = 1` becomes `exports.x = 1`.
import ts from 'typescript';
import { boundNames, isFunctionNode } from '../syntax/nodes';
import { spanOf, type Span } from '../walk/walk';
import { contains, nodeAt, type Positions } from './mappings';

export type Declaration = ts.VariableDeclaration | ts.ParameterDeclaration;

const MAX_MINIFIED_LENGTH = 2;

/** What compiled code gives a value to. */
type Target = ts.Identifier | ts.PropertyAccessExpression;

/** A source's declaration, and the declarators or assignments that it was compiled to. */
export interface Binding {
  source: ts.VariableDeclaration;
  parts: ts.Node[];
  spellings: Map<ts.Identifier, string>;
}

export function spanOfAll(nodes: readonly ts.Node[]): Span {
  return { start: nodes[0]!.getStart(), end: nodes.at(-1)!.end };
}

function targetsOf(node: ts.Node): Target[] {
  if (ts.isParameter(node)) return boundNames(node.name);
  if (ts.isVariableDeclaration(node)) {
    const holder = node.parent.parent;
    const isSet = node.initializer || !ts.isVariableStatement(holder);
    return isSet ? boundNames(node.name) : [];
  }
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.EqualsToken) {
    return [];
  }
  const { left } = node;
  const isField = ts.isPropertyAccessExpression(left) && ts.isIdentifier(left.expression);
  return ts.isIdentifier(left) || isField ? [left] : [];
}

function nameOf(target: Target): ts.MemberName {
  return ts.isIdentifier(target) ? target : target.name;
}

/** Each of `names` with the target that stands for it: by name and origin, else by either. */
function match(
  positions: Positions,
  names: ts.Identifier[],
  targets: Target[],
): [ts.Identifier, Target][] {
  const comesFrom = (target: Target, name: ts.Identifier): boolean =>
    positions.originAt(nameOf(target).getStart()) === name.getStart();
  return names.flatMap((name): [ts.Identifier, Target][] => {
    const namesakes = targets.filter((target) => nameOf(target).text === name.text);
    const target =
      namesakes.findLast((one) => comesFrom(one, name)) ??
      targets.findLast((one) => comesFrom(one, name)) ??
      // A minifier may have given a short name to any other variable.
      (name.text.length > MAX_MINIFIED_LENGTH ? namesakes.at(-1) : undefined);
    return target ? [[name, target]] : [];
  });
}

function spellingsOf(matches: [ts.Identifier, Target][]): Map<ts.Identifier, string> {
  return new Map(matches.map(([name, target]) => [name, target.getText().replace(/\s/g, '')]));
}

/** The spellings of what `declarations` bind, among the variables that the compiled `nodes` set. */
export function findVariables(
  positions: Positions,
  declarations: readonly Declaration[],
  nodes: readonly ts.Node[],
): Map<ts.Identifier, string> {
  const names = declarations.flatMap(({ name }) => boundNames(name));
  return spellingsOf(match(positions, names, nodes.flatMap(variablesSetIn)));
}

function variablesSetIn(node: ts.Node): ts.Identifier[] {
  const found = targetsOf(node).filter(ts.isIdentifier);
  if (!isFunctionNode(node))
    node.forEachChild((child) => void found.push(...variablesSetIn(child)));
  return found;
}

/** The first of `statements`, as far as they came from `declarations` and not from `body`. */
export function prologueOf(
  positions: Positions,
  statements: readonly ts.Statement[],
  declarations: readonly Declaration[],
  body: ts.Node,
): ts.Statement[] {
  const declared = spanOfAll(declarations);
  const names = declarations.flatMap(({ name }) => boundNames(name)).map(({ text }) => text);
  const code = codeOf(body);
  // Where the body has no braces, Babel maps a part of the variable's declaration to the body.
  const declares = (one: ts.Statement): boolean =>
    ts.isVariableStatement(one) &&
    variablesSetIn(one).some((name) => positions.overlaps(spanOf(name), declared));
  const firstCode = statements.findIndex(
    (one) => positions.overlaps(spanOf(one), code) && !declares(one),
  );
  const leading = statements.slice(0, firstCode < 0 ? undefined : firstCode);
  const setsVariables = (one: ts.Statement): boolean =>
    !ts.isReturnStatement(one) &&
    (positions.overlaps(spanOf(one), declared) ||
      variablesSetIn(one).some(({ text }) => names.includes(text)));
  return leading.slice(0, leading.findLastIndex(setsVariables) + 1);
}

/** A body without its braces, which compilers give as the origin of what they add to it. */
function codeOf(body: ts.Node): Span {
  if (!ts.isBlock(body)) return spanOf(body);
  const { statements } = body;
  return { start: statements[0]?.getStart() ?? statements.end, end: statements.end };
}

/** The declarators of a declaration, or the operands of a statement such as `a = 1, b = 2;`. */
export function partsOf(node: ts.Node): readonly ts.Node[] {
  if (ts.isVariableDeclarationList(node)) return node.declarations;
  if (!ts.isExpressionStatement(node)) return [];
  const operands = [];
  let rest = node.expression;
  while (ts.isBinaryExpression(rest) && rest.operatorToken.kind === ts.SyntaxKind.CommaToken) {
    operands.push(rest.right);
    rest = rest.left;
  }
  return [rest, ...operands.reverse()];
}

/** The source's declarations that `parts` were compiled from, in their order. */
export function findBindings(positions: Positions, parts: readonly ts.Node[]): Binding[] {
  const bindings: Binding[] = [];
  const sources = parts.map((part) => declarationOf(positions, part));
  let next = 0;
  for (const source of new Set(sources)) {
    if (!source?.initializer || sources.indexOf(source) < next) continue;
    let first = sources.indexOf(source);
    // Before the names come the temporary variables, as in `_a = f(), x = _a.x`. Babel gives the
    // declaration's end as the origin of some.
    const withEnd = { start: source.getStart(), end: source.end + 1 };
    while (first > next && positions.overlaps(spanOf(parts[first - 1]!), withEnd)) first--;
    next = sources.lastIndexOf(source) + 1;
    const own = parts.slice(first, next);
    const matches = match(positions, boundNames(source.name), own.flatMap(targetsOf));
    if (matches.length > 0) bindings.push({ source, parts: own, spellings: spellingsOf(matches) });
  }
  return bindings;
}

function declarationOf(positions: Positions, part: ts.Node): ts.VariableDeclaration | undefined {
  for (const target of targetsOf(part)) {
    const origin = positions.originAt(nameOf(target).getStart());
    const found = ts.findAncestor(nodeAt(positions.source, origin), ts.isVariableDeclaration);
    if (found && contains(spanOf(found.name), origin)) return found;
  }
  return undefined;
}
