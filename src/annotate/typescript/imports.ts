// Adding and removing imports, so that the one undoes the other to the byte.
import ts from 'typescript';
import { isPreamble } from '../../recording/transform/markers/find-markers';
import { parse } from '../../recording/transform/parse';
import { applyEdits, insertion, insertionAbove, lineEndingOf, removal } from '../text-edits';
import type { TextEdit } from '../text-edits';
import { descendants, quoteOf, semicolonOf, startWithComments } from './nodes';
import type { TypeImport } from './type-printer';

/** Puts a statement after the imports at the top of the file. */
export function topInsertion(file: ts.SourceFile, statement: string): TextEdit {
  const { text, statements } = file;
  const line = statement + semicolonOf(file);
  const count = statements.findIndex((one) => !isPreamble(one));
  const last = statements.slice(0, count < 0 ? undefined : count).at(-1);
  if (!last) return insertionAbove(text, startWithComments(statements[0]!), line);
  const end = ts.getTrailingCommentRanges(text, last.end)?.at(-1)?.end ?? last.end;
  const endsLine = text[end] === '\r' || text[end] === '\n';
  return endsLine ? insertion(end, lineEndingOf(text) + line) : insertion(last.end, ` ${line}`);
}

export function addTypeImports(file: ts.SourceFile, imports: TypeImport[]): TextEdit[] {
  return [...new Set(imports.map(({ from }) => from))].map((module) => {
    const wanted = imports.filter(({ from }) => from === module).map(({ name }) => name);
    const names = [...new Set(wanted)].sort().join(', ');
    const last = namedImports(file)
      .find(({ parent }) => parent.isTypeOnly && moduleOf(parent) === module)
      ?.elements.at(-1);
    if (last) return insertion(last.end, `, ${names}`);
    const quote = quoteOf(file);
    return topInsertion(file, `import type { ${names} } from ${quote}${module}${quote}`);
  });
}

function namedImports(file: ts.SourceFile): ts.NamedImports[] {
  return file.statements.flatMap((statement) => {
    const names = ts.isImportDeclaration(statement) && statement.importClause?.namedBindings;
    return names && ts.isNamedImports(names) ? names : [];
  });
}

function moduleOf(clause: ts.ImportClause): string {
  return (clause.parent.moduleSpecifier as ts.StringLiteral).text;
}

/**
 * Removes the imports that `edits` take the last mention of. Where `areKept`, as under
 * `verbatimModuleSyntax`, a plain import runs its module, and the statement stays for that.
 */
export function removeOrphanedImports(
  file: ts.SourceFile,
  edits: TextEdit[],
  areKept: boolean,
  spared = new Set<string>(),
): TextEdit[] {
  const [before, after] = [namesReadAfter(file, []), namesReadAfter(file, edits)];
  const isOrphan = ({ name }: ts.ImportSpecifier): boolean =>
    before.has(name.text) && !after.has(name.text) && !spared.has(name.text);
  return namedImports(file).flatMap(({ elements, parent: clause }) => {
    if (!elements.some(isOrphan)) return [];
    if (!elements.every(isOrphan)) return removeElements(elements, isOrphan);
    if (clause.name) return { start: clause.name.end, end: clause.end, text: '' };
    if (areKept && !clause.isTypeOnly)
      return { start: elements.pos, end: clause.end - 1, text: '' };
    return removal(file.text, clause.parent.getStart(), clause.parent.end);
  });
}

export function idleImports(file: ts.SourceFile): string[] {
  const read = namesReadAfter(file, []);
  const names = namedImports(file).flatMap(({ elements }) => elements.map(({ name }) => name.text));
  return names.filter((name) => !read.has(name));
}

/** The names that the file's code and its doc comments' tags refer to, once it has been edited. */
export function namesReadAfter(file: ts.SourceFile, edits: TextEdit[]): Set<string> {
  const text = applyEdits(file.text, edits);
  const isOwnCode = (node: ts.Node): boolean =>
    !ts.isImportDeclaration(node) &&
    !ts.isImportTypeNode(node) &&
    !(ts.isExportDeclaration(node) && node.moduleSpecifier);
  const isRead = (name: ts.Identifier): boolean =>
    (name.parent as ts.NamedDeclaration).name !== name ||
    ts.isShorthandPropertyAssignment(name.parent) ||
    ts.isExportSpecifier(name.parent);
  const nodes = [...descendants(parse(file.fileName, text), isOwnCode)];
  const typeArguments = nodes
    .filter(ts.isImportTypeNode)
    .flatMap((type) => type.typeArguments ?? []);
  const inCode = [...nodes, ...typeArguments.flatMap((type) => [...descendants(type)])];
  const inTags =
    text
      .match(/\{@link\w* +[\w$]+|\* +@\w+ +\{.*\}/g)
      ?.join(' ')
      .match(/[\w$]+/g) ?? [];
  return new Set([
    ...inCode
      .filter(ts.isIdentifier)
      .filter(isRead)
      .map((name) => name.text),
    ...inTags,
  ]);
}

/** From a list with commas, of which at least one element stays. */
export function removeElements<Element extends ts.Node>(
  elements: readonly Element[],
  goes: (element: Element) => boolean,
): TextEdit[] {
  const firstKept = elements.findIndex((one) => !goes(one));
  return elements.flatMap((element, i) => {
    if (!goes(element)) return [];
    return i < firstKept
      ? { start: element.getStart(), end: elements[i + 1]!.getStart(), text: '' }
      : { start: elements[i - 1]!.end, end: element.end, text: '' };
  });
}
