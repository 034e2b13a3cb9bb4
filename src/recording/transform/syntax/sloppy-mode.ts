// TypeScript's parser misreads two things that sloppy-mode JavaScript allows, and trace code would
// then go in the wrong places. Each is swapped for text of the same length that parses correctly:
//
//   <!-- comment    becomes   //-- comment
//   if (x) let      becomes   if (x) LET       (a variable named `let`; only the parser sees this)
import ts from 'typescript';
import { descendants } from './nodes';

/** A quick test for `let` at the end of a line, or the start of an HTML comment. */
const MAY_BE_MISREAD = /\blet[ \t]*(\/[/*]|$)|<!--/m;
const LET_AND_LINE_END = /^let(?:[ \t]|\/\*.*?\*\/)*(?:\/[/*].*)?$/m;

/** The parser reads octals such as `0755` and `'\033'` correctly, but reports these errors. */
export const OCTAL_ERROR_CODES = new Set([1121, 1487, 1488, 1489]);

export function parseSloppy(text: string, parse: (text: string) => ts.SourceFile): ts.SourceFile {
  let file = parse(text);
  if (!MAY_BE_MISREAD.test(text)) return file;
  let textToParse = text;
  let textToKeep = text;
  // One mistake of the parser can cause others after it, so we parse again after each swap.
  for (let offset = firstMisread(file); offset !== undefined; offset = firstMisread(file)) {
    const isComment = textToParse[offset] === '<';
    textToParse = overwrite(textToParse, offset, isComment ? '//' : 'LET');
    if (isComment) textToKeep = overwrite(textToKeep, offset, '//');
    file = parse(textToParse);
  }
  file.text = textToKeep;
  return file;
}

function overwrite(text: string, offset: number, replacement: string): string {
  return text.slice(0, offset) + replacement + text.slice(offset + replacement.length);
}

function firstMisread(file: ts.SourceFile): number | undefined {
  for (const node of descendants(file)) {
    const isHtmlComment =
      node.kind === ts.SyntaxKind.LessThanToken && file.text.startsWith('<!--', node.getStart());
    if (isHtmlComment || isVariableNamedLet(node)) return node.getStart();
  }
  return undefined;
}

/** The body of an `if` or a loop cannot be a declaration, so a lone `let` there is a variable. */
function isVariableNamedLet(node: ts.Node): boolean {
  if (!ts.isVariableStatement(node) || 'statements' in node.parent) return false;
  const rest = node.getSourceFile().text.slice(node.getStart());
  return LET_AND_LINE_END.exec(rest)?.index === 0;
}
