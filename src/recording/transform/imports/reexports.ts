// Finds the exports of a file that pass on something from another module. If that something is a
// type, tsc drops the export, and so must we.
import ts from 'typescript';
import { entityNames, type Import, type NameUses } from './name-uses';

export interface Reexport extends Pick<Import, 'specifier' | 'names'> {
  /** The nodes to drop if it is a type: the export, and the import that the export names. */
  nodes: ts.Node[];
}

/** Exports that say `type` are left out, because they are always dropped. */
export function reexportsOf(file: ts.SourceFile, uses: NameUses): Reexport[] {
  return file.statements.flatMap((statement) => {
    if (ts.isExportAssignment(statement)) {
      return reexportOfLocal(statement, entityNames(statement.expression) ?? [], uses) ?? [];
    }
    if (!ts.isExportDeclaration(statement) || statement.isTypeOnly) return [];
    const { exportClause } = statement;
    if (!exportClause || !ts.isNamedExports(exportClause)) return [];
    const module = statement.moduleSpecifier as ts.StringLiteral | undefined;
    return exportClause.elements.flatMap((element) => {
      if (element.isTypeOnly) return [];
      const names = [(element.propertyName ?? element.name).text];
      if (module) return { specifier: module.text, names, nodes: [element] };
      return reexportOfLocal(element, names, uses) ?? [];
    });
  });
}

/** For `export { a }` or `export default a.b`, which are re-exports only if `a` is imported. */
function reexportOfLocal(
  node: ts.Node,
  [root = '', ...rest]: string[],
  { imports, declared }: NameUses,
): Reexport | undefined {
  const imported = imports.get(root);
  if (!imported) return undefined;
  const isWholeModule = ts.isNamespaceImport(imported.node) && rest.length === 0;
  // A file may import a type and declare a value of the same name. The export then stays.
  const isAlsoOwnValue = declared.has(root) && declaresValue(node.getSourceFile(), root);
  if (isWholeModule || isAlsoOwnValue) return undefined;
  const nodes = rest.length === 0 ? [node, imported.node] : [node];
  return { specifier: imported.specifier, names: [...imported.names, ...rest], nodes };
}

function declaresValue(file: ts.SourceFile, name: string): boolean {
  const hasName = (node: ts.NamedDeclaration): boolean => node.name?.getText() === name;
  return file.statements.some((statement) =>
    ts.isVariableStatement(statement)
      ? statement.declarationList.declarations.some(hasName)
      : ts.isFunctionDeclaration(statement) && hasName(statement),
  );
}
