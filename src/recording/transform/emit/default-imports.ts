// Without `esModuleInterop`, tsc makes `import express from 'express'` undefined, and says so in an
// error. Programs that only run under tsx or the like have such imports, so we let them work.
import ts from 'typescript';

/** Leaves a module as it is if tsc's output would work with it. */
const WITH_DEFAULT =
  '((m) => m?.__esModule || "default" in Object(m) ? m : { __proto__: Object(m), default: m })';

/** Runs after the imports have become calls of `require`. */
export const lenientDefaultImports: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
  const { factory } = context;
  const source = ts.getOriginalNode(file) as ts.SourceFile;
  const readsDefault = /\.default\b|[{,]\s*default\s*:\s*\w+\s*[,}]/.test(source.text);
  const wrapRequires = (node: ts.Node): ts.Node => {
    if (!isAddedRequire(node)) return ts.visitEachChild(node, wrapRequires, context);
    // An identifier's text is printed as it is.
    return factory.createCallExpression(factory.createIdentifier(WITH_DEFAULT), undefined, [node]);
  };
  const visit = (statement: ts.Node): ts.Node => {
    const original = ts.getOriginalNode(statement);
    const isWanted =
      !ts.isImportEqualsDeclaration(original) &&
      (namesDefault(original) || (readsDefault && !ts.isImportDeclaration(original)));
    return isWanted ? wrapRequires(statement) : statement;
  };
  return ts.visitEachChild(file, visit, context);
};

function isAddedRequire(node: ts.Node): node is ts.CallExpression {
  const callee = ts.isCallExpression(node) ? node.expression : undefined;
  return (
    callee !== undefined && ts.isIdentifier(callee) && callee.text === 'require' && callee.pos < 0
  );
}

function namesDefault(node: ts.Node): boolean {
  if (ts.isImportDeclaration(node) && node.importClause?.name) return true;
  const list = ts.isImportDeclaration(node)
    ? node.importClause?.namedBindings
    : ts.isExportDeclaration(node) && node.exportClause;
  if (!list || !('elements' in list)) return false;
  return list.elements.some((one) => (one.propertyName ?? one.name).text === 'default');
}
