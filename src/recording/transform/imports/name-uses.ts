// Collects a file's imports, and how its code uses names. `inspect` works from this summary.
import ts from 'typescript';
import { isNameOfParent } from '../syntax/names';

export interface Import {
  specifier: string;
  /**
   * The path from the module to what is imported: `['a']`, `['default']`, or `[]` for the module.
   */
  names: string[];
  node: ts.Node;
}

/** Names in types do not count. Shadowing is ignored, so each set may have too many names. */
export interface NameUses {
  /** Keyed by the local name. Imports that say `type` are left out. */
  imports: Map<string, Import>;
  declared: Set<string>;
  /** The names that are used as a whole, as `a` is in `f(a)`. */
  usedAlone: Set<string>;
  /** The names whose members are read or called, as `a` is in `a.b` and `a.b()`. */
  accessed: Set<string>;
  /**
   * The paths of the objects whose members are read, and that could so be enums. `a.b.c` gives
   * `['a', 'b']`. A method is not an enum's member, so `a.b.c()` gives `['a']`. If the path does
   * not start with a name, as in `(await import('m')).E.A`, its first element is `''`.
   */
  objectPaths: string[][];
  /** The specifiers of `import(…)` in code, and of `typeof import(…)` in types. */
  dynamicImports: Set<string>;
  enums: ts.EnumDeclaration[];
  hasDecorators: boolean;
}

export function nameUsesOf(file: ts.SourceFile): NameUses {
  const uses: NameUses = {
    imports: importsOf(file.statements),
    declared: new Set(),
    usedAlone: new Set(),
    accessed: new Set(),
    objectPaths: [],
    dynamicImports: new Set(),
    enums: [],
    hasDecorators: false,
  };
  const pending = [{ node: file as ts.Node, isParentInType: false }];
  while (pending.length > 0) {
    const { node, isParentInType } = pending.pop()!;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) continue;
    const isInType = isParentInType || startsType(node);
    const specifier = dynamicImportSpecifier(node);
    if (specifier && ts.isStringLiteralLike(specifier)) uses.dynamicImports.add(specifier.text);
    if (ts.isEnumDeclaration(node)) uses.enums.push(node);
    else if (ts.isDecorator(node)) uses.hasDecorators = true;
    else if (ts.isIdentifier(node) && !isInType) noteName(node, uses);
    node.forEachChild((child) => void pending.push({ node: child, isParentInType: isInType }));
  }
  return uses;
}

function noteName(name: ts.Identifier, uses: NameUses): void {
  const { parent, text } = name;
  if (isNameOfParent(name) && ts.isPropertyAccessExpression(parent)) {
    // A path that starts with a name is noted when we come to that name.
    if (entityNames(parent.expression)) return;
    const path = objectPathFrom(parent, text);
    if (path.length > 0) uses.objectPaths.push(['', ...path]);
  } else if (isNameOfParent(name) && !ts.isShorthandPropertyAssignment(parent)) {
    if (!ts.isObjectLiteralElement(parent) && !ts.isClassElement(parent)) uses.declared.add(text);
  } else if (memberReadFrom(name) === undefined) {
    uses.usedAlone.add(text);
  } else {
    uses.accessed.add(text);
    const path = objectPathFrom(name, text);
    if (path.length > 0) uses.objectPaths.push(path);
  }
}

/** Follows a chain of accesses outwards from `start`, whose own name is `firstName`. */
function objectPathFrom(start: ts.Node, firstName: string): string[] {
  const names = [firstName];
  let chain = start;
  for (let member = memberReadFrom(chain); member !== undefined; member = memberReadFrom(chain)) {
    names.push(member);
    chain = chain.parent;
  }
  const endsWithMethod = ts.isCallExpression(chain.parent) && chain.parent.expression === chain;
  return names.slice(0, endsWithMethod ? -2 : -1);
}

/** `'b'` for the node `a` in `a.b` or `a['b']`. */
function memberReadFrom(node: ts.Node): string | undefined {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) && parent.expression === node) return parent.name.text;
  if (!ts.isElementAccessExpression(parent) || parent.expression !== node) return undefined;
  const key = parent.argumentExpression;
  return ts.isStringLiteralLike(key) ? key.text : undefined;
}

/** `['a', 'b']` for `a.b`, and `undefined` for an expression that is not only names and dots. */
export function entityNames(node: ts.Node): string[] | undefined {
  const names: string[] = [];
  let rest = node;
  while (ts.isPropertyAccessExpression(rest) || ts.isQualifiedName(rest)) {
    names.unshift(ts.isQualifiedName(rest) ? rest.right.text : rest.name.text);
    rest = ts.isQualifiedName(rest) ? rest.left : rest.expression;
  }
  return ts.isIdentifier(rest) ? [rest.text, ...names] : undefined;
}

function startsType(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return true;
  return ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
}

function dynamicImportSpecifier(node: ts.Node): ts.Node | undefined {
  if (ts.isImportTypeNode(node) && node.isTypeOf) {
    return (node.argument as ts.LiteralTypeNode).literal;
  }
  const isImport =
    ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isImport ? node.arguments[0] : undefined;
}

/** The imports among `statements`, keyed by their local names. */
export function importsOf(
  statements: readonly ts.Statement[],
  { includeTypeOnly = false } = {},
): Map<string, Import> {
  const imports = new Map<string, Import>();
  const add = (node: ts.NamedDeclaration, module: ts.Expression, names: string[]): void => {
    if (!ts.isStringLiteral(module)) return;
    if (!includeTypeOnly && ts.isTypeOnlyImportDeclaration(node)) return;
    imports.set((node.name as ts.Identifier).text, { specifier: module.text, names, node });
  };
  for (const statement of statements) {
    if (ts.isImportEqualsDeclaration(statement)) {
      const reference = statement.moduleReference;
      if (ts.isExternalModuleReference(reference)) add(statement, reference.expression, []);
    } else if (ts.isImportDeclaration(statement) && statement.importClause) {
      const { importClause, moduleSpecifier } = statement;
      const { namedBindings } = importClause;
      if (importClause.name) add(importClause, moduleSpecifier, ['default']);
      if (namedBindings && ts.isNamespaceImport(namedBindings)) {
        add(namedBindings, moduleSpecifier, []);
      } else {
        for (const element of namedBindings?.elements ?? []) {
          add(element, moduleSpecifier, [(element.propertyName ?? element.name).text]);
        }
      }
    }
  }
  return imports;
}
