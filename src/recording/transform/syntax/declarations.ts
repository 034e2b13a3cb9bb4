// Finds the declaration that a name refers to, by the language's rules of scope. It needs no type
// checker, so it works on a compiler's output too.
import ts from 'typescript';
import { boundNames } from './names';
import { descendants, hasModifier, isDirective, isFunctionNode } from './nodes';
import { leadingStatements, loopVariables, type VariableOrParameter } from './nodes';

export interface Declaration {
  name: ts.Identifier;
  /** Missing for a function, a class, an enum, a namespace and an import. */
  variable?: VariableOrParameter;
  /** Whether reading the name is sure to run no code. An import may be compiled to a getter. */
  isLocal: boolean;
}

type Names = Map<string, Declaration>;

const namesByScope = new WeakMap<ts.Node, Names>();

/** It is `with` if an object may have the name, and `undefined` for a global. */
export function declarationOf(name: ts.Identifier): Declaration | 'with' | undefined {
  for (let node: ts.Node = name; node.parent; node = node.parent) {
    const { parent } = node;
    if (ts.isWithStatement(parent) && parent.statement === node) return 'with';
    // A method's computed name and its decorators are outside its scope.
    const isOutside = ts.isComputedPropertyName(node) || ts.isDecorator(node);
    const found = isOutside ? undefined : namesIn(parent)?.get(name.text);
    if (found) return found;
  }
  return undefined;
}

/** The declaration of `node`, if that is a name which can be read again with no effect. */
export function localDeclarationOf(node: ts.Node): Declaration | undefined {
  const declaration = ts.isIdentifier(node) ? declarationOf(node) : undefined;
  return declaration !== 'with' && declaration?.isLocal ? declaration : undefined;
}

/** Whether `node` is the name of a `let`, a `var` or a parameter. */
export function isAssignable(node: ts.Node): boolean {
  const variable = localDeclarationOf(node)?.variable;
  return variable !== undefined && (variable.parent.flags & ts.NodeFlags.Constant) === 0;
}

/** Whether `access` is to a private field, and not to a private accessor or method. */
export function isPrivateField({ name }: ts.PropertyAccessExpression): boolean {
  if (!ts.isPrivateIdentifier(name)) return false;
  for (let node: ts.Node = name; node.parent; node = node.parent) {
    if (!ts.isClassLike(node)) continue;
    const member = node.members.find((one) => one.name?.getText() === name.text);
    if (!member) continue;
    return ts.isPropertyDeclaration(member) && !hasModifier(member, ts.SyntaxKind.AccessorKeyword);
  }
  return false;
}

function namesIn(scope: ts.Node): Names | undefined {
  if (!isScope(scope)) return undefined;
  let names = namesByScope.get(scope);
  if (names) return names;
  names = new Map();
  for (const declaration of declarationsIn(scope)) {
    const earlier = names.get(declaration.name.text);
    // A `var` may be declared many times, and one annotation holds for all of them.
    const isBetter = !earlier || (!earlier.variable?.type && declaration.variable?.type);
    if (isBetter) names.set(declaration.name.text, declaration);
  }
  namesByScope.set(scope, names);
  return names;
}

function isScope(node: ts.Node): boolean {
  return (
    statementsOf(node) !== undefined ||
    isFunctionNode(node) ||
    ts.isClassExpression(node) ||
    ts.isCatchClause(node) ||
    ts.isIterationStatement(node, false)
  );
}

function declarationsIn(scope: ts.Node): Declaration[] {
  if (ts.isClassExpression(scope)) return named(scope);
  if (isFunctionNode(scope)) {
    const ownName = ts.isFunctionExpression(scope) ? named(scope) : [];
    return [...scope.parameters.flatMap(variablesOf), ...ownName];
  }
  if (ts.isCatchClause(scope)) {
    return scope.variableDeclaration ? variablesOf(scope.variableDeclaration) : [];
  }
  if (ts.isIterationStatement(scope, false)) {
    return loopVariables(scope).filter(isBlockScoped).flatMap(variablesOf);
  }
  const lexical = statementsOf(scope)!.flatMap(declaredBy);
  return holdsVars(scope) ? [...lexical, ...hoistedTo(scope)] : lexical;
}

function statementsOf(node: ts.Node): readonly ts.Statement[] | undefined {
  if (ts.isCaseBlock(node)) return node.clauses.flatMap(({ statements }) => statements);
  const hasStatements = ts.isBlock(node) || ts.isSourceFile(node) || ts.isModuleBlock(node);
  return hasStatements ? node.statements : undefined;
}

function holdsVars(scope: ts.Node): boolean {
  if (!ts.isBlock(scope)) return !ts.isCaseBlock(scope);
  return isFunctionNode(scope.parent) || ts.isClassStaticBlockDeclaration(scope.parent);
}

/** The `var`s under `scope` and, in sloppy mode, the functions in its inner blocks. */
function hoistedTo(scope: ts.Node): Declaration[] {
  const mayHoldVar = (node: ts.Node): boolean =>
    node === scope ||
    !(
      ts.isExpression(node) ||
      ts.isFunctionLike(node) ||
      ts.isClassLike(node) ||
      ts.isModuleDeclaration(node)
    );
  const hoisted = [...descendants(scope, mayHoldVar)].flatMap((node) => {
    if (ts.isFunctionDeclaration(node)) return isSloppy(node.parent) ? named(node) : [];
    if (!ts.isVariableDeclarationList(node)) return [];
    return node.declarations.filter((one) => !isBlockScoped(one)).flatMap(variablesOf);
  });
  // A `var` with the name of a parameter is that parameter.
  const fn = scope.parent as ts.Node | undefined;
  const parameters = fn && isFunctionNode(fn) ? fn.parameters.flatMap(variablesOf) : [];
  return hoisted.filter(({ name }) => !parameters.some((one) => one.name.text === name.text));
}

function declaredBy(statement: ts.Statement): Declaration[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.filter(isBlockScoped).flatMap(variablesOf);
  }
  if (ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement)) {
    const names = [...descendants(statement)].filter(ts.isIdentifier);
    return names
      .filter((name) => (name.parent as ts.NamedDeclaration).name === name)
      .map((name) => ({ name, isLocal: false }));
  }
  const declaresValue =
    ts.isFunctionDeclaration(statement) ||
    ts.isClassDeclaration(statement) ||
    ts.isEnumDeclaration(statement) ||
    ts.isModuleDeclaration(statement);
  return declaresValue ? named(statement) : [];
}

function named(node: ts.NamedDeclaration): Declaration[] {
  const { name } = node;
  return name && ts.isIdentifier(name) ? [{ name, isLocal: !isAmbient(node) }] : [];
}

function variablesOf(variable: VariableOrParameter): Declaration[] {
  const isLocal = !isAmbient(variable.parent.parent);
  return boundNames(variable.name).map((name) => ({ name, variable, isLocal }));
}

function isAmbient(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.DeclareKeyword);
}

function isBlockScoped({ parent }: ts.VariableDeclaration): boolean {
  return (parent.flags & ts.NodeFlags.BlockScoped) !== 0;
}

function isSloppy(node: ts.Node): boolean {
  const isScript = (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
  if (!isScript || ts.isExternalModule(node.getSourceFile())) return false;
  const makesStrict = (outer: ts.Node): boolean =>
    ts.isClassLike(outer) ||
    leadingStatements(statementsOf(outer) ?? [], isDirective).some((directive) =>
      /^.use strict/.test(directive.getText()),
    );
  return ts.findAncestor(node, makesStrict) === undefined;
}
