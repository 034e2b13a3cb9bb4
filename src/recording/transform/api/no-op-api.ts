// At compile level 0 the output must run without our package. The log calls are gone by then, and
// each import of the package is removed or, if other code still uses it, replaced by a stand-in:
//
//   import { log, formatWith } from 'typetrace';
//   export {}; const { formatWith } = NO_OP_API;
import ts from 'typescript';
import { isUntraceable } from '../syntax/nodes';
import type { Walk } from '../walk/walk';
import { isApiSpecifier, requiresApi } from './api-uses';

/** An expression for the whole API, in which nothing records. Callbacks are still called. */
const NO_OP_API =
  '((none)=>({formatWith:none,printers:{tfjs:none,indexed:none},createTracer:()=>({run:(f)=>f(),flush:none,close:none}),' +
  'log:(function at(level){return Object.assign(()=>{},{level,at,result:none,table:none,' +
  'value:(v)=>v,block:none,discardIf:none,flush:none,entry:(_,f)=>f(),withLevel:(_,f)=>f()})})(1)}))(()=>{})';

const API_EXPORTS = ['log', 'formatWith', 'printers', 'createTracer'];

/** Takes the place of a removed import, so that the file is still a module, and so strict. */
const EMPTY_EXPORT = 'export{};';

/** Call this after the walk, which notes the log calls that it has removed. */
export function removeApiImports({ api, edits, prefix }: Walk, file: ts.SourceFile): void {
  const loads: ts.Node[] = [];
  /** The declarations that the remaining code refers to, and all their ancestors. */
  const used = new Set<ts.Node>();
  const noteUse = (name: ts.Identifier): void => {
    const declaration = api.declarationOf(name);
    if (ts.getNameOfDeclaration(declaration) === name) return;
    for (let node: ts.Node | undefined = declaration; node; node = node.parent) used.add(node);
  };
  const visit = (node: ts.Node): void => {
    if (api.removedNodes.includes(node)) return;
    if (isApiLoad(node)) loads.push(node);
    else if (ts.isIdentifier(node)) noteUse(node);
    else if (!isUntraceable(node)) node.forEachChild(visit);
  };
  visit(file);

  for (const load of loads) {
    edits.replace(load.getStart(), load.end, replacementFor(load, used, prefix));
    // The replacement may start with `(`, and the statement above may have no semicolon.
    if (ts.isExpressionStatement(load.parent)) edits.before(load.getStart(), '0,');
  }
}

function isApiLoad(node: ts.Node): boolean {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
    return isApiSpecifier(node.moduleSpecifier);
  }
  if (ts.isImportEqualsDeclaration(node)) return requiresApi(node);
  if (!ts.isCallExpression(node) || !isApiSpecifier(node.arguments[0])) return false;
  return ['require', 'import'].includes(node.expression.getText());
}

function replacementFor(load: ts.Node, used: Set<ts.Node>, prefix: string): string {
  if (ts.isCallExpression(load)) {
    const isUnused = ts.isVariableDeclaration(load.parent) && !used.has(load.parent);
    const value = isUnused ? '{}' : NO_OP_API;
    return load.expression.getText() === 'import' ? `Promise.resolve(${value})` : value;
  }
  if (ts.isExportDeclaration(load)) return replaceReexport(load, `${prefix}x${load.pos}`);
  if (!used.has(load)) return EMPTY_EXPORT;
  if (ts.isImportEqualsDeclaration(load)) return `const ${load.name.text}=${NO_OP_API};`;
  return replaceImport(load as ts.ImportDeclaration, used);
}

function replaceImport({ importClause }: ts.ImportDeclaration, used: Set<ts.Node>): string {
  const { name, namedBindings } = importClause ?? {};
  const targets = name ? [name.text] : [];
  if (namedBindings && ts.isNamespaceImport(namedBindings)) {
    targets.push(namedBindings.name.text);
  } else if (namedBindings) {
    const properties = namedBindings.elements
      .filter((element) => used.has(element))
      .map((element) => `${(element.propertyName ?? element.name).getText()}:${element.name.text}`);
    targets.push(`{${properties.join(',')}}`);
  }
  return `${EMPTY_EXPORT}const ${targets.map((target) => `${target}=${NO_OP_API}`).join(',')};`;
}

/** `variable` is a name that the file does not use. */
function replaceReexport(statement: ts.ExportDeclaration, variable: string): string {
  const { exportClause } = statement;
  if (statement.isTypeOnly) return EMPTY_EXPORT;
  if (exportClause && ts.isNamespaceExport(exportClause)) {
    return `const ${variable}=${NO_OP_API};export{${variable} as ${exportClause.name.getText()}};`;
  }
  const listed = exportClause?.elements
    .filter((element) => !element.isTypeOnly)
    .map(({ propertyName, name }) => ({
      original: (propertyName ?? name).getText(),
      exported: name.getText(),
    }));
  const names = listed ?? API_EXPORTS.map((name) => ({ original: name, exported: name }));
  const properties = names.map(({ original }, i) => `${original}:${variable}_${i}`);
  const exports = names.map(({ exported }, i) => `${variable}_${i} as ${exported}`);
  return `const{${properties.join(',')}}=${NO_OP_API};export{${exports.join(',')}};`;
}
