// Detects a file's style, so that the code that we add looks like the code around it.
import ts from 'typescript';
import { descendants } from '../../recording/transform/syntax/nodes';

/** The quote that most of the file's strings use. JSX attributes do not count. */
export function quoteOf(file: ts.SourceFile): '"' | "'" {
  let doubleMinusSingle = 0;
  for (const node of descendants(file, (parent) => !ts.isJsxAttribute(parent))) {
    if (ts.isStringLiteral(node)) doubleMinusSingle += file.text[node.end - 1] === '"' ? 1 : -1;
  }
  return doubleMinusSingle > 0 ? '"' : "'";
}

/** `''` if the file's first statement that could end with a semicolon does not. */
export function semicolonOf(file: ts.SourceFile): ';' | '' {
  for (const node of descendants(file)) {
    const takesSemicolon =
      ts.isImportDeclaration(node) ||
      ts.isVariableStatement(node) ||
      ts.isExpressionStatement(node) ||
      ts.isReturnStatement(node);
    if (takesSemicolon) return file.text[node.end - 1] === ';' ? ';' : '';
  }
  return ';';
}
