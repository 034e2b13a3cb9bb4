// At compile level 0 the output must not import us, so what is left of the API is written in place.
import ts from 'typescript';
import { isApiSpecifier, requiresApi } from './api-uses';
import { isInert } from '../syntax/nodes';
import type { Walk } from '../walk/walk';

const INERT_API =
  '((none)=>({formatWith:none,printers:{tfjs:none,indexed:none},createTracer:()=>({run:(f)=>f(),flush:none,close:none}),' +
  'log:(function at(level){return Object.assign(()=>{},{level,at,result:none,table:none,' +
  'value:(v)=>v,block:none,discardIf:none,flush:none,entry:(_,f)=>f(),withLevel:(_,f)=>f()})})(1)}))(()=>{})';

export function removeApiImports(walk: Walk, file: ts.SourceFile): void {
  const { api, edits } = walk;
  const used = new Set<ts.Node>();
  const loads: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (api.removed.includes(node)) return;
    if (isApiLoad(node)) loads.push(node);
    else if (ts.isIdentifier(node)) {
      const declaration = api.declarationOf(node);
      const isDeclaring = ts.getNameOfDeclaration(declaration) === node;
      for (let at: ts.Node | undefined = declaration; at && !isDeclaring; at = at.parent) {
        used.add(at);
      }
    } else if (!isInert(node)) node.forEachChild(visit);
  };
  visit(file);

  for (const load of loads) {
    const code = replacementFor(load, used, walk.prefix);
    edits.replace(load.getStart(), load.end, code);
    // The statement above may lack its semicolon.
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
    const holder = load.parent;
    const value = ts.isVariableDeclaration(holder) && !used.has(holder) ? '{}' : INERT_API;
    return load.expression.getText() === 'import' ? `Promise.resolve(${value})` : value;
  }
  if (ts.isExportDeclaration(load)) return reexport(load, `${prefix}x${load.pos}`);
  // An empty export keeps the file a module, and so strict.
  if (!used.has(load)) return 'export{};';
  if (ts.isImportEqualsDeclaration(load)) return `const ${load.name.text}=${INERT_API};`;
  const { name, namedBindings } = (load as ts.ImportDeclaration).importClause ?? {};
  const pattern = !namedBindings
    ? undefined
    : ts.isNamespaceImport(namedBindings)
      ? namedBindings.name.text
      : `{${namedBindings.elements
          .filter((one) => used.has(one))
          .map((one) => `${(one.propertyName ?? one.name).getText()}:${one.name.text}`)
          .join(',')}}`;
  const targets = [name?.text, pattern].filter(Boolean);
  return `export{};const ${targets.map((target) => `${target}=${INERT_API}`).join(',')};`;
}

function reexport({ exportClause, isTypeOnly }: ts.ExportDeclaration, local: string): string {
  if (isTypeOnly) return 'export{};';
  if (exportClause && ts.isNamespaceExport(exportClause)) {
    return `const ${local}=${INERT_API};export{${local} as ${exportClause.name.getText()}};`;
  }
  const pairs = exportClause?.elements
    .filter((one) => !one.isTypeOnly)
    .map((one) => [(one.propertyName ?? one.name).getText(), one.name.getText()]);
  const names =
    pairs ?? ['log', 'formatWith', 'printers', 'createTracer'].map((name) => [name, name]);
  const pattern = names.map(([from], i) => `${from}:${local}_${i}`);
  const exported = names.map(([, as], i) => `${local}_${i} as ${as}`);
  return `const{${pattern.join(',')}}=${INERT_API};export{${exported.join(',')}};`;
}
