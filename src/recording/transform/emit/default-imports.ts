// Without `esModuleInterop`, tsc reports `import express from 'express'` as an error, and its
// output makes `express` undefined. Programs that only ever run under tsx or a similar tool have
// such imports, so we make them work:
//
//   require('express')   ->   WITH_DEFAULT(require('express'))
import ts from 'typescript';

/** Gives a module a default export. A module that works with tsc's output is returned as it is. */
const WITH_DEFAULT =
  '((m) => m?.__esModule || "default" in Object(m) ? m : { __proto__: Object(m), default: m })';

/** `m.default` or `{ default: x }`, by which code reads the result of an `import()`. */
const READS_DEFAULT = /\.default\b|[{,]\s*default\s*:\s*\w+\s*[,}]/;

/** Must run after the emitter has turned the imports into calls of `require`. */
export const lenientDefaultImports: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
  const { factory } = context;
  const source = ts.getOriginalNode(file) as ts.SourceFile;
  const readsDefault = READS_DEFAULT.test(source.text);
  const wrapRequires = (node: ts.Node): ts.Node => {
    if (!isGeneratedRequire(node)) return ts.visitEachChild(node, wrapRequires, context);
    // The printer writes an identifier's text as it is, so the text can be any code.
    return factory.createCallExpression(factory.createIdentifier(WITH_DEFAULT), undefined, [node]);
  };
  const visitStatement = (statement: ts.Node): ts.Node => {
    const original = ts.getOriginalNode(statement);
    if (ts.isImportEqualsDeclaration(original)) return statement;
    const mayImportDefaultLater = readsDefault && !ts.isImportDeclaration(original);
    return importsDefault(original) || mayImportDefaultLater ? wrapRequires(statement) : statement;
  };
  return ts.visitEachChild(file, visitStatement, context);
};

/** A node that the emitter has made has no position in the source. */
function isGeneratedRequire(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node)) return false;
  const callee = node.expression;
  return ts.isIdentifier(callee) && callee.text === 'require' && callee.pos < 0;
}

/** `import x from`, `import { default as x } from` or `export { default } from`. */
function importsDefault(statement: ts.Node): boolean {
  if (ts.isExportDeclaration(statement)) return listsDefault(statement.exportClause);
  if (!ts.isImportDeclaration(statement)) return false;
  const clause = statement.importClause;
  return clause?.name !== undefined || listsDefault(clause?.namedBindings);
}

function listsDefault(list: ts.NamedImportBindings | ts.NamedExportBindings | undefined): boolean {
  if (!list || !('elements' in list)) return false;
  return list.elements.some(({ propertyName, name }) => (propertyName ?? name).text === 'default');
}
