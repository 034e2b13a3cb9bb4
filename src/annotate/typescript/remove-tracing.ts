// Takes out the markers and the logs. Annotations stay, and so does code that a log only wraps.
import ts from 'typescript';
import { ApiUses, isApiSpecifier, requiresApi } from '../../recording/transform/api/api-uses';
import { logUseOf } from '../../recording/transform/handlers/logs';
import type { Markers } from '../../recording/transform/markers/find-markers';
import { boundNames, isAsync } from '../../recording/transform/syntax/nodes';
import type { Offer } from '../offers';
import { joined, removal, type TextEdit } from '../text-edits';
import { removeFromComment } from './comments';
import { namesReadAfter, removeElements, removeOrphanedImports } from './imports';
import { descendants } from './nodes';

const STILL_USED = 'The import of typetrace stays, because the file uses it for more than logs.';

export function removeTracing(file: ts.SourceFile, { written }: Markers): Partial<Offer> {
  const api = new ApiUses(file);
  const edits = [...new Set(written.map(({ comment }) => comment.pos))].map((pos) => {
    const inComment = written.filter(({ comment }) => comment.pos === pos);
    return removeFromComment(file.text, inComment[0]!.comment, inComment);
  });
  for (const node of descendants(file)) {
    if (ts.isCallExpression(node)) edits.push(...withoutCall(api, node));
  }
  // The last first, since an alias is what keeps the import before it in use.
  let isStillUsed = false;
  for (const statement of [...descendants(file)].filter((node) => loadsApi(api, node)).reverse()) {
    const gone = removeStatement(statement);
    const used = namesReadAfter(file, [...edits, gone]);
    if (namesBoundBy(statement).some((name) => used.has(name))) {
      isStillUsed = true;
      edits.push(...withoutUnused(statement, used));
    } else edits.push(gone);
  }
  const others = removeOrphanedImports(file, edits, true).filter(
    ({ start }) =>
      !file.statements.some((one) => loadsApi(api, one) && one.pos <= start && start < one.end),
  );
  return { edits: joined([...edits, ...others]), note: isStillUsed ? STILL_USED : undefined };
}

function withoutCall(api: ApiUses, call: ts.CallExpression): TextEdit[] {
  const callee = api.valueOf(call.expression);
  const isPrinter = callee?.is === 'export' && callee.name === 'formatWith';
  const method = isPrinter ? 'formatWith' : logUseOf(api, call)?.method;
  if (!method) return [];
  const last = call.arguments.at(-1)!;
  if (method === 'value') return keepOnly(call, last);
  if (method === 'entry' || method === 'withLevel') {
    const isThunk = ts.isArrowFunction(last) && !isAsync(last) && last.parameters.length === 0;
    return isThunk && !ts.isBlock(last.body)
      ? keepOnly(call, last.body)
      : around(call, last, '(', ')()');
  }
  if (ts.isExpressionStatement(call.parent)) return [removeStatement(call.parent)];
  return [{ start: call.getStart(), end: call.end, text: 'undefined' }];
}

function keepOnly(call: ts.CallExpression, inner: ts.Expression): TextEdit[] {
  const { parent } = call;
  const startsAmbiguously = /^(\{|function\b|class\b)/.test(inner.getText());
  const standsAlone =
    ts.isStatement(parent) ||
    ts.hasOnlyExpressionInitializer(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isArrowFunction(parent) ||
    (ts.isCallOrNewExpression(parent) && parent.expression !== call) ||
    (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken);
  const isTight = ts.isLeftHandSideExpression(inner) && !ts.isOptionalChain(inner);
  const isFirst = ts.isExpressionStatement(parent) || ts.isArrowFunction(parent) || !standsAlone;
  const isSafe = (standsAlone || isTight) && !(startsAmbiguously && isFirst);
  return isSafe ? around(call, inner, '', '') : around(call, inner, '(', ')');
}

function around(call: ts.Node, inner: ts.Node, before: string, after: string): TextEdit[] {
  const { text } = call.getSourceFile();
  const statement = ts.findAncestor(call, ts.isExpressionStatement);
  // With no semicolon above, a bracket would continue the line before.
  const joinsLineAbove =
    statement?.getStart() === call.getStart() &&
    'statements' in statement.parent &&
    /^[([`+-]/.test(before + inner.getText()) &&
    !/^$|[;{:]/.test(text.slice(Math.max(0, statement.pos - 1), statement.pos));
  return [
    { start: call.getStart(), end: inner.getStart(), text: (joinsLineAbove ? ';' : '') + before },
    { start: inner.end, end: call.end, text: after },
  ];
}

function removeStatement(statement: ts.Node): TextEdit {
  const [start, end] = [statement.getStart(), statement.end];
  // The body of an `if` or a loop must stay a statement.
  if (!('statements' in statement.parent)) return { start, end, text: '{}' };
  return removal(statement.getSourceFile().text, start, end);
}

function loadsApi(api: ApiUses, node: ts.Node): boolean {
  if (ts.isImportDeclaration(node)) return isApiSpecifier(node.moduleSpecifier);
  if (ts.isImportEqualsDeclaration(node)) return requiresApi(node);
  const isLocal = ts.isVariableStatement(node) && !node.modifiers;
  return isLocal && node.declarationList.declarations.every((one) => api.declares(one));
}

function namesBoundBy(statement: ts.Node): string[] {
  if (ts.isVariableStatement(statement)) {
    const names = statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
    return names.map(({ text }) => text);
  }
  return [...descendants(statement)]
    .filter(ts.isIdentifier)
    .filter(isOwnName)
    .map(({ text }) => text);
}

function isOwnName(name: ts.Identifier): boolean {
  return (name.parent as ts.NamedDeclaration).name === name;
}

function withoutUnused(statement: ts.Node, used: Set<string>): TextEdit[] {
  const elements = [...descendants(statement)].filter(ts.isImportSpecifier);
  const goes = ({ name }: ts.ImportSpecifier): boolean => !used.has(name.text);
  return elements.every(goes) ? [] : removeElements(elements, goes);
}
