// Reads from a file's syntax whether it is an ES module or CommonJS, or could be either.
import ts from 'typescript';
import { isNameOfParent } from '../syntax/names';
import { isAwait } from '../syntax/nodes';

const COMMONJS_NAMES = new Set(['require', 'module', 'exports', '__dirname', '__filename']);

export interface ModuleSyntax {
  importsOrExports: boolean;
  /** The file has a top-level `await` or an `import.meta`. */
  needsModule: boolean;
  /** The file uses `exports`, `module.exports`, `export =` or `import x = require(…)`. */
  needsCommonJs: boolean;
  /** The variables of CommonJS, such as `__dirname`, that the file reads and does not declare. */
  commonJsNames: string[];
}

export function moduleSyntaxOf(file: ts.SourceFile): ModuleSyntax {
  let needsModule = false;
  let needsCommonJs = false;
  const read = new Set<string>();
  const declared = new Set<string>();
  const pending = [{ node: file as ts.Node, isTopLevel: true }];
  while (pending.length > 0) {
    const { node, isTopLevel } = pending.pop()!;
    if (isImportMeta(node) || (isTopLevel && isAwait(node))) {
      needsModule = true;
    } else if (ts.isExternalModuleReference(node) || isExportEquals(node)) {
      needsCommonJs = true;
    } else if (ts.isIdentifier(node) && COMMONJS_NAMES.has(node.text)) {
      const { parent, text } = node;
      if (!isNameOfParent(node)) read.add(text);
      else if (declaresName(parent)) declared.add(text);
      else if (text === 'exports' && parent.getText() === 'module.exports') read.add(text);
    }
    const hasTopLevelChildren = isTopLevel && !ts.isFunctionLike(node);
    node.forEachChild(
      (child) => void pending.push({ node: child, isTopLevel: hasTopLevelChildren }),
    );
  }
  const commonJsNames = [...read].filter((name) => !declared.has(name));
  needsCommonJs ||= commonJsNames.includes('exports');
  return { importsOrExports: ts.isExternalModule(file), needsModule, needsCommonJs, commonJsNames };
}

/**
 * An import that gives an ES module the CommonJS variables `names`. Imports are hoisted, so it can
 * go at the end of the file, where it moves no line.
 */
export function commonJsShim(names: string[], url: string): string {
  if (names.length === 0) return '';
  const code =
    `import{createRequire}from"node:module";import{fileURLToPath}from"node:url";` +
    `import{dirname}from"node:path";const url=${JSON.stringify(url)};` +
    `export const require=createRequire(url),exports={},module={exports},` +
    `__filename=fileURLToPath(url),__dirname=dirname(__filename);`;
  return `\nimport{${names.join(',')}}from"data:text/javascript,${encodeURIComponent(code)}";`;
}

function declaresName(node: ts.Node): boolean {
  return (
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isBindingElement(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.findAncestor(node, ts.isImportDeclaration) !== undefined
  );
}

function isImportMeta(node: ts.Node): boolean {
  return ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword;
}

function isExportEquals(node: ts.Node): boolean {
  return ts.isExportAssignment(node) && node.isExportEquals === true;
}
