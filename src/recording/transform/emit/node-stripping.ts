// Node 22.18 and later can run TypeScript by themselves: they blank out the types, and read no
// tsconfig. A file that they could run must behave the same when we compile it.
import ts from 'typescript';
import type { CompileOptions, FileReader, ModuleFormat } from '../compiled';
import { moduleSyntaxOf, type ModuleSyntax } from './module-format';
import type { ModuleResolver } from '../imports/module-resolver';
import { hasModifier } from '../syntax/nodes';

const { SyntaxKind } = ts;

/**
 * Whether Node supports the file's syntax, and would find the modules that it imports. Whether
 * those modules have the imported names is for the caller to check.
 */
export function nodeCanRun(
  file: ts.SourceFile,
  { path, url, declaredFormat, nodeMode }: CompileOptions,
  resolver: ModuleResolver,
  files: FileReader,
): boolean {
  if (!/\.[cm]?ts$/.test(path) || hasUnsupportedSyntax(file, nodeMode)) return false;
  const syntax = moduleSyntaxOf(file);
  if (nodeFormat(file, syntax, undefined) === 'commonjs') return true;
  // From here on the file has module syntax, so Node would not give it `require` or `__dirname`.
  if (declaredFormat === 'commonjs') return false;
  const isGuarded = (name: string): boolean => file.text.includes(`typeof ${name}`);
  if (declaredFormat === undefined && !syntax.commonJsNames.every(isGuarded)) return false;
  return file.statements.filter(loadsModule).every(({ moduleSpecifier, attributes }) => {
    const specifier = (moduleSpecifier as ts.StringLiteral).text;
    if (specifier.endsWith('.json') && !attributes) return false;
    if (/^\.\.?(\/|$)/.test(specifier)) return files.urlExists(new URL(specifier, url));
    const { paths, baseUrl } = files.isBuiltin(specifier) ? {} : resolver.options;
    // Node knows a package's `#imports`, but not a tsconfig's `paths` or `baseUrl`.
    const isMappedByTsconfig =
      (paths ?? baseUrl) && resolver.resolve(specifier, path)?.isExternalLibraryImport === false;
    return !isMappedByTsconfig || specifier.startsWith('#');
  });
}

/** The format that Node would choose. It looks after the types are gone, so they do not count. */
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
  if (declared) return declared;
  return syntax.needsModule || file.statements.some(isModuleSyntax) ? 'module' : 'commonjs';
}

/**
 * TypeScript drops an import whose names are all unused, but Node still loads the module. So this
 * puts a bare `import './module'` before each import.
 */
export const keepUnusedImportsLoaded: ts.TransformerFactory<ts.SourceFile> =
  ({ factory }) =>
  (file) => {
    const statements = file.statements.flatMap((node): ts.Statement[] => {
      if (!loadsModule(node)) return [node];
      const load = factory.createImportDeclaration(
        /* modifiers */ undefined,
        /* importClause */ undefined,
        node.moduleSpecifier!,
        node.attributes,
      );
      return [load, node];
    });
    return factory.updateSourceFile(file, statements);
  };

function loadsModule(node: ts.Statement): node is ts.ImportDeclaration | ts.ExportDeclaration {
  if (ts.isImportDeclaration(node)) {
    return node.importClause?.phaseModifier !== SyntaxKind.TypeKeyword;
  }
  return ts.isExportDeclaration(node) && node.moduleSpecifier !== undefined && !node.isTypeOnly;
}

function hasUnsupportedSyntax(file: ts.SourceFile, nodeMode: CompileOptions['nodeMode']): boolean {
  const pending: ts.Node[] = [file];
  while (pending.length > 0) {
    const node = pending.pop()!;
    if (isOnlyType(node)) continue;
    if (ts.isDecorator(node) || node.kind === SyntaxKind.AccessorKeyword) return true;
    if (nodeMode !== 'transform' && needsTransform(node)) return true;
    node.forEachChild((child) => void pending.push(child));
  }
  return false;
}

/** Syntax that Node runs only under `--experimental-transform-types`. */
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

/** Whether nothing is left of a declaration once the types are gone. */
function isOnlyType(node: ts.Node): boolean {
  if (hasModifier(node, SyntaxKind.DeclareKeyword)) return true;
  if (ts.isModuleDeclaration(node)) return !node.body || isOnlyType(node.body);
  if (ts.isModuleBlock(node)) return node.statements.every(isOnlyType);
  if (ts.isImportEqualsDeclaration(node)) return node.isTypeOnly;
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}
