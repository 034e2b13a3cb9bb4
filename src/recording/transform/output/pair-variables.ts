// Finds what a source's variables are called in the compiled code, and where they get their values.
//
//   function f({ a }) { … }   ->   function f(_a) { var a = _a.a; … }     for an older target
//   export const x = 1;       ->   exports.x = 1;                         in CommonJS
import ts from 'typescript';
import { boundNames } from '../syntax/names';
import { isCommaExpression, isFunctionNode, isPlainAssignment } from '../syntax/nodes';
import { leadingStatements, type VariableOrParameter } from '../syntax/nodes';
import { contains, nodeAt, offsetsOf, offsetsOfAll, type OffsetRange } from '../syntax/offsets';
import type { Mappings } from './mappings';

/** A minifier may have given a name this short to any other variable. */
const MAX_MINIFIED_LENGTH = 2;

/** A variable or a property, such as `exports.x`, that compiled code gives a value to. */
type Target = ts.Identifier | ts.PropertyAccessExpression;

/** Maps a variable in the source to the compiled code that reads it. */
export type VariableReads = Map<ts.Identifier, string>;

export interface CompiledBinding {
  source: ts.VariableDeclaration;
  /** The declarators or assignments that the declaration was compiled to. */
  parts: ts.Node[];
  variableReads: VariableReads;
}

/**
 * The declarators of a declaration list, or the operands of a statement such as `a = 1, b = 2;`.
 */
export function partsOf(node: ts.Node): readonly ts.Node[] {
  if (ts.isVariableDeclarationList(node)) return node.declarations;
  if (!ts.isExpressionStatement(node)) return [];
  const operands = [];
  let rest = node.expression;
  while (isCommaExpression(rest)) {
    operands.push(rest.right);
    rest = rest.left;
  }
  return [rest, ...operands.reverse()];
}

/** Groups the compiled `parts` by the source declaration that they came from, in order. */
export function findBindings(mappings: Mappings, parts: readonly ts.Node[]): CompiledBinding[] {
  const bindings: CompiledBinding[] = [];
  const sources = parts.map((part) => sourceDeclarationOf(mappings, part));
  let firstUnclaimed = 0;
  for (const source of new Set(sources)) {
    let first = sources.indexOf(source);
    if (!source?.initializer || first < firstUnclaimed) continue;
    // Temporaries before the names belong to the binding too, as `_a` does in `_a = f(), x = _a.x`.
    // Babel maps some of them to the very end of the declaration.
    const includingEnd = { start: source.getStart(), end: source.end + 1 };
    while (
      first > firstUnclaimed &&
      mappings.comesFrom(offsetsOf(parts[first - 1]!), includingEnd)
    ) {
      first--;
    }
    firstUnclaimed = sources.lastIndexOf(source) + 1;
    const ownParts = parts.slice(first, firstUnclaimed);
    const variableReads = matchNames(
      mappings,
      boundNames(source.name),
      ownParts.flatMap(targetsOf),
    );
    if (variableReads.size > 0) bindings.push({ source, parts: ownParts, variableReads });
  }
  return bindings;
}

/** Finds the variables of the source's `declarations` among those that the `compiled` nodes set. */
export function findVariableReads(
  mappings: Mappings,
  declarations: readonly VariableOrParameter[],
  compiled: readonly ts.Node[],
): VariableReads {
  const names = declarations.flatMap(({ name }) => boundNames(name));
  return matchNames(mappings, names, compiled.flatMap(variablesSetIn));
}

/**
 * The prologue of a compiled body: its first statements, which set the variables of the source's
 * `declarations` before any code from `sourceBody` runs.
 */
export function findPrologue(
  mappings: Mappings,
  statements: readonly ts.Statement[],
  declarations: readonly VariableOrParameter[],
  sourceBody: ts.Node,
): ts.Statement[] {
  const declared = offsetsOfAll(declarations);
  const names = declarations.flatMap(({ name }) => boundNames(name)).map(({ text }) => text);
  const bodyCode = offsetsInsideBraces(sourceBody);
  // If the body has no braces, Babel maps a part of such a declaration to the body.
  const declaresVariable = (statement: ts.Statement): boolean =>
    ts.isVariableStatement(statement) &&
    variablesSetIn(statement).some((name) => mappings.comesFrom(offsetsOf(name), declared));
  const beforeBodyCode = leadingStatements(
    statements,
    (statement) =>
      !mappings.comesFrom(offsetsOf(statement), bodyCode) || declaresVariable(statement),
  );
  const setsVariable = (statement: ts.Statement): boolean =>
    !ts.isReturnStatement(statement) &&
    (mappings.comesFrom(offsetsOf(statement), declared) ||
      variablesSetIn(statement).some(({ text }) => names.includes(text)));
  return beforeBodyCode.slice(0, beforeBodyCode.findLastIndex(setsVariable) + 1);
}

/** The braces are left out because compilers map the code that they add to them. */
function offsetsInsideBraces(body: ts.Node): OffsetRange {
  if (!ts.isBlock(body)) return offsetsOf(body);
  const { statements } = body;
  return { start: statements[0]?.getStart() ?? statements.end, end: statements.end };
}

/** Matches each name to a target: by its text and its origin, else by origin, else by text. */
function matchNames(mappings: Mappings, names: ts.Identifier[], targets: Target[]): VariableReads {
  const reads: VariableReads = new Map();
  for (const name of names) {
    const isMappedToName = (target: Target): boolean =>
      mappings.originAt(nameOf(target).getStart()) === name.getStart();
    const namesakes = targets.filter((target) => nameOf(target).text === name.text);
    const target =
      namesakes.findLast(isMappedToName) ??
      targets.findLast(isMappedToName) ??
      (name.text.length > MAX_MINIFIED_LENGTH ? namesakes.at(-1) : undefined);
    if (target) reads.set(name, target.getText().replace(/\s/g, ''));
  }
  return reads;
}

/** The source declaration whose variable the compiled `part` sets. */
function sourceDeclarationOf(
  mappings: Mappings,
  part: ts.Node,
): ts.VariableDeclaration | undefined {
  for (const target of targetsOf(part)) {
    const origin = mappings.originAt(nameOf(target).getStart());
    const declaration = ts.findAncestor(nodeAt(mappings.source, origin), ts.isVariableDeclaration);
    if (declaration && contains(offsetsOf(declaration.name), origin)) return declaration;
  }
  return undefined;
}

/** The variables that are set anywhere in `node`, except inside functions. */
function variablesSetIn(node: ts.Node): ts.Identifier[] {
  const variables = targetsOf(node).filter(ts.isIdentifier);
  if (isFunctionNode(node)) return variables;
  node.forEachChild((child) => void variables.push(...variablesSetIn(child)));
  return variables;
}

function targetsOf(node: ts.Node): Target[] {
  if (ts.isParameter(node)) return boundNames(node.name);
  if (ts.isVariableDeclaration(node)) {
    // The variable of a loop or a `catch` gets its value without an initializer.
    const getsValue = node.initializer || !ts.isVariableStatement(node.parent.parent);
    return getsValue ? boundNames(node.name) : [];
  }
  if (!isPlainAssignment(node)) return [];
  const { left } = node;
  const isPropertyOfVariable =
    ts.isPropertyAccessExpression(left) && ts.isIdentifier(left.expression);
  return ts.isIdentifier(left) || isPropertyOfVariable ? [left] : [];
}

function nameOf(target: Target): ts.MemberName {
  return ts.isIdentifier(target) ? target : target.name;
}
