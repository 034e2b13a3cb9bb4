import ts from 'typescript';

const COMMONJS_NAMES = new Set(['require', 'module', 'exports', '__dirname', '__filename']);

/** What a file's own text says about its format. */
export interface ModuleSyntax {
  importsOrExports: boolean;
  /** Top-level `await` or `import.meta`. */
  needsModule: boolean;
  /** It exports in CommonJS's way. */
  needsCommonJs: boolean;
  /** The variables of CommonJS that it reads. */
  commonJsNames: string[];
}

export function moduleSyntaxOf(file: ts.SourceFile): ModuleSyntax {
  let needsModule = false;
  let needsCommonJs = false;
  const [read, declared] = [new Set<string>(), new Set<string>()];
  const pending: [ts.Node, boolean][] = [[file, true]];
  for (let next; (next = pending.pop());) {
    const [node, isTop] = next;
    if (ts.isMetaProperty(node)) needsModule ||= node.keywordToken === ts.SyntaxKind.ImportKeyword;
    else if (isTop && awaits(node)) needsModule = true;
    else if (ts.isExternalModuleReference(node)) needsCommonJs = true;
    else if (ts.isExportAssignment(node) && node.isExportEquals) needsCommonJs = true;
    else if (ts.isIdentifier(node) && COMMONJS_NAMES.has(node.text)) {
      const { parent } = node;
      if ((parent as ts.NamedDeclaration).name !== node) read.add(node.text);
      else if (bindsName(parent)) declared.add(node.text);
      else if (node.text === 'exports' && parent.getText() === 'module.exports')
        read.add('exports');
    }
    node.forEachChild((child) => void pending.push([child, isTop && !ts.isFunctionLike(node)]));
  }
  const commonJsNames = [...read].filter((name) => !declared.has(name));
  needsCommonJs ||= commonJsNames.includes('exports');
  return { importsOrExports: ts.isExternalModule(file), needsModule, needsCommonJs, commonJsNames };
}

/**
 * An import that gives a module the variables of CommonJS that it reads. It can stand last, since
 * imports are hoisted, and so moves no line.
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

function bindsName(node: ts.Node): boolean {
  return (
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isBindingElement(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.findAncestor(node, ts.isImportDeclaration) !== undefined
  );
}

function awaits(node: ts.Node): boolean {
  return ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword;
}
