// TypeScript's parser misreads a few things that sloppy JavaScript allows, and trace code would then
// go in the wrong places. Each is swapped for text of the same length that it reads rightly.
import ts from 'typescript';

/** `let` at the end of a line, and the start of an HTML comment. */
const SUSPECT = /\blet[ \t]*(\/[/*]|$)|<!--/m;
const LET_AND_LINE_END = /^let(?:[ \t]|\/\*.*?\*\/)*(?:\/[/*].*)?$/m;
/** Octal literals and escapes, as in `0755` and `'\033'`. They are parsed rightly, but reported. */
export const OCTAL_ERRORS = new Set([1121, 1487, 1488, 1489]);

export function parseSloppy(text: string, parse: (text: string) => ts.SourceFile): ts.SourceFile {
  let [kept, masked] = [text, text];
  let file = parse(text);
  if (!SUSPECT.test(text)) return file;
  // What follows a misread place may be misread too, so they are mended one at a time.
  for (let at; (at = firstMisread(file)) !== undefined; file = parse(masked)) {
    const isComment = masked[at] === '<';
    masked = replaceAt(masked, at, isComment ? '//' : 'LET');
    if (isComment) kept = replaceAt(kept, at, '//');
  }
  file.text = kept;
  return file;
}

function replaceAt(text: string, at: number, part: string): string {
  return text.slice(0, at) + part + text.slice(at + part.length);
}

function firstMisread(file: ts.SourceFile): number | undefined {
  const pending: ts.Node[] = [file];
  for (let node; (node = pending.pop());) {
    const isComment =
      node.kind === ts.SyntaxKind.LessThanToken && file.text.startsWith('<!--', node.getStart());
    if (isComment || isVariableNamedLet(node)) return node.getStart();
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
  return undefined;
}

/** The body of `if (x) let` cannot be a declaration, so it ends with its line. */
function isVariableNamedLet(node: ts.Node): boolean {
  if (!ts.isVariableStatement(node) || 'statements' in node.parent) return false;
  return LET_AND_LINE_END.exec(node.getSourceFile().text.slice(node.getStart()))?.index === 0;
}
