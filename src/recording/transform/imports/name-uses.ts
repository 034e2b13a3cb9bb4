import ts from 'typescript';

/** What an import binds. `names` lead from the module to it, and are empty for the whole module. */
export interface Imported {
  specifier: string;
  names: string[];
  node: ts.Node;
}

/** How a file uses names outside its types. Scopes are ignored, so it may hold too much. */
export interface NameUses {
  /** By local name, without those that say `type`. */
  imports: Map<string, Imported>;
  declared: Set<string>;
  /** Names read by themselves, as `a` in `f(a)`. */
  read: Set<string>;
  /** For `a.b.c`, `['a', 'b']`: the names of what a member is read from. Calls are left out. */
  owners: string[][];
  /** Names that start any access or call, as `a` in `a.b()`. */
  accessed: Set<string>;
  /** The specifiers of `import()`, as an expression or in a type. */
  dynamicImports: Set<string>;
  enums: ts.EnumDeclaration[];
  hasDecorators: boolean;
}

export function nameUsesOf(file: ts.SourceFile): NameUses {
  const uses: NameUses = {
    imports: importsOf(file.statements),
    ...{ declared: new Set(), read: new Set(), accessed: new Set(), dynamicImports: new Set() },
    ...{ owners: [], enums: [], hasDecorators: false },
  };
  const pending: [ts.Node, boolean][] = [[file, false]];
  for (let next; (next = pending.pop());) {
    const [node, wasInType] = next;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) continue;
    const isInType = wasInType || startsType(node);
    const specifier = dynamicSpecifier(node);
    if (specifier && ts.isStringLiteralLike(specifier)) uses.dynamicImports.add(specifier.text);
    if (ts.isEnumDeclaration(node)) uses.enums.push(node);
    else if (ts.isDecorator(node)) uses.hasDecorators = true;
    else if (ts.isIdentifier(node) && !isInType) noteName(node, uses);
    node.forEachChild((child) => void pending.push([child, isInType]));
  }
  return uses;
}

function noteName(name: ts.Identifier, uses: NameUses): void {
  const { parent, text } = name;
  const isOwnName = (parent as ts.NamedDeclaration).name === name;
  if (isOwnName && ts.isPropertyAccessExpression(parent)) {
    // The root of `(await import('m')).E.A` has no name.
    const owners = entityNames(parent.expression) ? [] : ownersFrom(parent, text);
    if (owners.length > 0) uses.owners.push(['', ...owners]);
  } else if (isOwnName && !ts.isShorthandPropertyAssignment(parent)) {
    if (!ts.isObjectLiteralElement(parent) && !ts.isClassElement(parent)) uses.declared.add(text);
  } else if (memberOf(name) === undefined) uses.read.add(text);
  else {
    uses.accessed.add(text);
    const owners = ownersFrom(name, text);
    if (owners.length > 0) uses.owners.push(owners);
  }
}

function ownersFrom(start: ts.Node, name: string): string[] {
  const names = [name];
  let at = start;
  for (let member; (member = memberOf(at)) !== undefined; at = at.parent) names.push(member);
  const isCalled = ts.isCallExpression(at.parent) && at.parent.expression === at;
  return names.slice(0, isCalled ? -2 : -1);
}

/** `b`, for `a` in `a.b` or `a['b']`. */
function memberOf(node: ts.Node): string | undefined {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) && parent.expression === node) return parent.name.text;
  if (!ts.isElementAccessExpression(parent) || parent.expression !== node) return undefined;
  const key = parent.argumentExpression;
  return ts.isStringLiteralLike(key) ? key.text : undefined;
}

/** `['a', 'b']` for `a.b`, and nothing for an expression that is not made of names. */
export function entityNames(node: ts.Node): string[] | undefined {
  const names: string[] = [];
  let at = node;
  while (ts.isPropertyAccessExpression(at) || ts.isQualifiedName(at)) {
    names.unshift(ts.isQualifiedName(at) ? at.right.text : at.name.text);
    at = ts.isQualifiedName(at) ? at.left : at.expression;
  }
  return ts.isIdentifier(at) ? [at.text, ...names] : undefined;
}

function startsType(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return true;
  return ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
}

function dynamicSpecifier(node: ts.Node): ts.Node | undefined {
  if (ts.isImportTypeNode(node) && node.isTypeOf)
    return (node.argument as ts.LiteralTypeNode).literal;
  const isImport =
    ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isImport ? node.arguments[0] : undefined;
}

/** With `withTypes`, also the imports that say `type`. */
export function importsOf(
  statements: readonly ts.Statement[],
  withTypes = false,
): Map<string, Imported> {
  const imports = new Map<string, Imported>();
  const add = (node: ts.NamedDeclaration, from: ts.Expression, names: string[]): void => {
    if (!ts.isStringLiteral(from) || (!withTypes && ts.isTypeOnlyImportDeclaration(node))) return;
    imports.set((node.name as ts.Identifier).text, { specifier: from.text, names, node });
  };
  for (const statement of statements) {
    if (ts.isImportEqualsDeclaration(statement)) {
      const reference = statement.moduleReference;
      if (ts.isExternalModuleReference(reference)) add(statement, reference.expression, []);
    } else if (ts.isImportDeclaration(statement) && statement.importClause) {
      const { importClause: clause, moduleSpecifier: from } = statement;
      const bindings = clause.namedBindings;
      if (clause.name) add(clause, from, ['default']);
      if (bindings && ts.isNamespaceImport(bindings)) add(bindings, from, []);
      else
        for (const one of bindings?.elements ?? [])
          add(one, from, [(one.propertyName ?? one.name).text]);
    }
  }
  return imports;
}
