// Adds and removes imports. Removing an import that we added gives back the original text exactly.
import ts from 'typescript';
import { parse } from '../../recording/transform/parse';
import { isNameOfParent } from '../../recording/transform/syntax/names';
import { descendants, isPreamble, leadingStatements } from '../../recording/transform/syntax/nodes';
import { applyEdits, deletion, insertion, insertionAbove, lineEndingOf } from '../text-edits';
import { tidyDeletion, type TextEdit } from '../text-edits';
import { quoteOf, semicolonOf } from './code-style';
import { startWithComments } from './comments';
import type { TypeImport } from './type-printer';

/** The parts of a doc comment that can name an import: a link, or the type in a tag. */
const DOC_REFERENCE = /\{@link\w* +[\w$]+|\* +@\w+ +\{.*\}/g;

/** Inserts a statement, given without its semicolon, after the imports at the top of the file. */
export function insertionAfterImports(file: ts.SourceFile, statement: string): TextEdit {
  const { text, statements } = file;
  const line = statement + semicolonOf(file);
  const last = leadingStatements(statements, isPreamble).at(-1);
  if (!last) return insertionAbove(text, startWithComments(statements[0]!), line);
  const end = ts.getTrailingCommentRanges(text, last.end)?.at(-1)?.end ?? last.end;
  const endsLine = text[end] === '\r' || text[end] === '\n';
  return endsLine ? insertion(end, lineEndingOf(text) + line) : insertion(last.end, ` ${line}`);
}

/** Extends the file's `import type` from a module if it has one, and else adds such a statement. */
export function addTypeImports(file: ts.SourceFile, imports: TypeImport[]): TextEdit[] {
  const specifiers = new Set(imports.map(({ from }) => from));
  return [...specifiers].map((specifier) => {
    const names = imports.filter(({ from }) => from === specifier).map(({ name }) => name);
    const list = [...new Set(names)].sort().join(', ');
    const existing = namedImports(file).find(
      ({ parent: clause }) => clause.isTypeOnly && specifierOf(clause) === specifier,
    );
    const lastElement = existing?.elements.at(-1);
    if (lastElement) return insertion(lastElement.end, `, ${list}`);
    const quote = quoteOf(file);
    return insertionAfterImports(file, `import type { ${list} } from ${quote}${specifier}${quote}`);
  });
}

interface OrphanOptions {
  /** Keep `import {} from './m'` for its side effects, as under `verbatimModuleSyntax`. */
  keepsLoading: boolean;
  /** Names that stay imported even if they become unused. */
  except?: Set<string>;
}

/** Removes the imports that are used now, but will be unused once `edits` have been made. */
export function removeOrphanedImports(
  file: ts.SourceFile,
  edits: TextEdit[],
  { keepsLoading, except }: OrphanOptions,
): TextEdit[] {
  const usedBefore = namesUsedAfter(file, []);
  const usedAfter = namesUsedAfter(file, edits);
  const isOrphan = ({ name }: ts.ImportSpecifier): boolean =>
    usedBefore.has(name.text) && !usedAfter.has(name.text) && !except?.has(name.text);
  return namedImports(file).flatMap(({ elements, parent: clause }) => {
    if (!elements.some(isOrphan)) return [];
    if (!elements.every(isOrphan)) return removeElements(elements, isOrphan);
    if (clause.name) return deletion(clause.name.end, clause.end);
    if (keepsLoading && !clause.isTypeOnly) return deletion(elements.pos, clause.end - '}'.length);
    return tidyDeletion(file.text, clause.parent.getStart(), clause.parent.end);
  });
}

export function unusedImports(file: ts.SourceFile): string[] {
  const used = namesUsedAfter(file, []);
  const names = namedImports(file).flatMap(({ elements }) => elements.map(({ name }) => name.text));
  return names.filter((name) => !used.has(name));
}

/** The names that the file's code and doc comments will refer to once `edits` have been made. */
export function namesUsedAfter(file: ts.SourceFile, edits: TextEdit[]): Set<string> {
  const text = applyEdits(file.text, edits);
  const nodes = [...descendants(parse(file.fileName, text), (node) => !namesOtherModule(node))];
  // In `import('./m').Box<User>`, only `User` is a name of this file.
  const inTypeArguments = nodes
    .filter(ts.isImportTypeNode)
    .flatMap((type) => type.typeArguments ?? [])
    .flatMap((type) => [...descendants(type)]);
  const inCode = [...nodes, ...inTypeArguments].filter(ts.isIdentifier).filter(isReference);
  const docReferences = text.match(DOC_REFERENCE) ?? [];
  const inDocs = docReferences.join(' ').match(/[\w$]+/g) ?? [];
  return new Set([...inCode.map((name) => name.text), ...inDocs]);
}

/** Removes elements from a list with commas. At least one element must stay. */
export function removeElements<Element extends ts.Node>(
  elements: readonly Element[],
  shouldRemove: (element: Element) => boolean,
): TextEdit[] {
  const firstKept = elements.findIndex((element) => !shouldRemove(element));
  return elements.flatMap((element, i) => {
    if (!shouldRemove(element)) return [];
    // An element takes the comma after it if it leads the list, and else the comma before it.
    return i < firstKept
      ? deletion(element.getStart(), elements[i + 1]!.getStart())
      : deletion(elements[i - 1]!.end, element.end);
  });
}

function namesOtherModule(node: ts.Node): boolean {
  if (ts.isExportDeclaration(node)) return node.moduleSpecifier !== undefined;
  return ts.isImportDeclaration(node) || ts.isImportTypeNode(node);
}

function isReference(name: ts.Identifier): boolean {
  const { parent } = name;
  return (
    !isNameOfParent(name) ||
    ts.isShorthandPropertyAssignment(parent) ||
    ts.isExportSpecifier(parent)
  );
}

function namedImports(file: ts.SourceFile): ts.NamedImports[] {
  return file.statements.filter(ts.isImportDeclaration).flatMap(({ importClause }) => {
    const bindings = importClause?.namedBindings;
    return bindings && ts.isNamedImports(bindings) ? bindings : [];
  });
}

function specifierOf(clause: ts.ImportClause): string {
  return (clause.parent.moduleSpecifier as ts.StringLiteral).text;
}
