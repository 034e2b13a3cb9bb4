// What Node 22.18 and later can run by themselves. They blank out types, and read no tsconfig.
import ts from 'typescript';
import type { CompileOptions, FileReader, ModuleFormat } from '../compiled';
import { moduleSyntaxOf, type ModuleSyntax } from './module-format';
import type { ModuleResolver } from '../imports/module-resolver';
import { hasModifier } from '../syntax/nodes';

const { SyntaxKind } = ts;

/** Whether the file's syntax and specifiers are Node's. What its imports name is not looked at. */
export function nodeCanRun(
  file: ts.SourceFile,
  { path, url, declaredFormat, nodeMode }: CompileOptions,
  resolver: ModuleResolver,
  files: FileReader,
): boolean {
  if (!/\.[cm]?ts$/.test(path) || hasSyntaxBeyond(file, nodeMode === 'transform')) return false;
  const syntax = moduleSyntaxOf(file);
  if (nodeFormat(file, syntax, undefined) === 'commonjs') return true;
  const isGuarded = (name: string): boolean => file.text.includes(`typeof ${name}`);
  const lacksNames = declaredFormat === undefined && !syntax.commonJsNames.every(isGuarded);
  if (declaredFormat === 'commonjs' || lacksNames) return false;
  return file.statements.filter(loadsModule).every(({ moduleSpecifier, attributes }) => {
    const specifier = (moduleSpecifier as ts.StringLiteral).text;
    if (specifier.endsWith('.json') && !attributes) return false;
    if (/^\.\.?(\/|$)/.test(specifier)) return files.urlExists(new URL(specifier, url));
    const { paths, baseUrl } = files.isBuiltin(specifier) ? {} : resolver.options;
    const isMapped =
      (paths ?? baseUrl) && resolver.resolve(specifier, path)?.isExternalLibraryImport === false;
    return !isMapped || specifier.startsWith('#');
  });
}

/** Node looks for module syntax once the types are gone, so `import type` does not count. */
export function nodeFormat(
  file: ts.SourceFile,
  syntax: ModuleSyntax,
  declared: ModuleFormat | undefined,
): ModuleFormat {
  const isModuleSyntax = (node: ts.Statement): boolean => {
    if (ts.isImportDeclaration(node)) return loadsModule(node);
    if (ts.isExportDeclaration(node)) return !node.isTypeOnly;
    if (ts.isExportAssignment(node)) return !node.isExportEquals;
    return hasModifier(node, SyntaxKind.ExportKeyword) && !isOnlyType(node);
  };
  return (
    declared ?? (syntax.needsModule || file.statements.some(isModuleSyntax) ? 'module' : 'commonjs')
  );
}

/** TypeScript drops an import whose names are unused. Under Node the module is still loaded. */
export const keepLoads: ts.TransformerFactory<ts.SourceFile> =
  ({ factory }) =>
  (file) => {
    const statements = file.statements.flatMap((node): ts.Statement[] => {
      if (!loadsModule(node)) return [node];
      const load = factory.createImportDeclaration(
        undefined,
        undefined,
        node.moduleSpecifier!,
        node.attributes,
      );
      return [load, node];
    });
    return factory.updateSourceFile(file, statements);
  };

function loadsModule(node: ts.Statement): node is ts.ImportDeclaration | ts.ExportDeclaration {
  if (ts.isImportDeclaration(node))
    return node.importClause?.phaseModifier !== SyntaxKind.TypeKeyword;
  return ts.isExportDeclaration(node) && node.moduleSpecifier !== undefined && !node.isTypeOnly;
}

function hasSyntaxBeyond(file: ts.SourceFile, transforms: boolean): boolean {
  const pending: ts.Node[] = [file];
  for (let node; (node = pending.pop());) {
    if (isOnlyType(node)) continue;
    if (ts.isDecorator(node) || node.kind === SyntaxKind.AccessorKeyword) return true;
    if (!transforms && needsTransform(node)) return true;
    node.forEachChild((child) => void pending.push(child));
  }
  return false;
}

function needsTransform(node: ts.Node): boolean {
  return (
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isImportEqualsDeclaration(node) ||
    ts.isTypeAssertionExpression(node) ||
    (ts.isExportAssignment(node) && node.isExportEquals === true) ||
    (ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent))
  );
}

function isOnlyType(node: ts.Node): boolean {
  if (hasModifier(node, SyntaxKind.DeclareKeyword)) return true;
  if (ts.isModuleDeclaration(node)) return !node.body || isOnlyType(node.body);
  if (ts.isModuleBlock(node)) return node.statements.every(isOnlyType);
  if (ts.isImportEqualsDeclaration(node)) return node.isTypeOnly;
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}
