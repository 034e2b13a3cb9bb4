// Removes a file's markers, its logs, and the imports that only they needed. Annotations stay, and
// so does the program's own code inside a log: `2 * log.value(a + 1)` becomes `2 * (a + 1)`.
import ts from 'typescript';
import { ApiUses, isApiSpecifier, requiresApi } from '../../recording/transform/api/api-uses';
import { asLogCall } from '../../recording/transform/api/log-calls';
import type { MarkerComment, Markers } from '../../recording/transform/markers/find-markers';
import { boundNames, isNameOfParent } from '../../recording/transform/syntax/names';
import { descendants, isAsync, isPlainAssignment } from '../../recording/transform/syntax/nodes';
import type { ActionResult } from '../code-actions';
import { mergeEdits, tidyDeletion, type TextEdit } from '../text-edits';
import { removeFromComment } from './comments';
import { namesUsedAfter, removeElements, removeOrphanedImports } from './imports';

const STILL_USED = 'The import of typetrace stays, because the file uses it for more than logs.';

export function removeTracing(file: ts.SourceFile, markers: Markers): ActionResult {
  const api = new ApiUses(file);
  const nodes = [...descendants(file)];
  const edits = [
    ...removeMarkers(file.text, markers.comments),
    ...nodes.filter(ts.isCallExpression).flatMap((call) => removeApiCall(api, call)),
  ];
  let isStillUsed = false;
  // We go from last to first, since an import is in use until the aliases after it are gone.
  for (const statement of nodes.filter((node) => bindsApi(api, node)).reverse()) {
    const removal = removeStatement(statement);
    const usedNames = namesUsedAfter(file, [...edits, removal]);
    if (namesBoundBy(statement).some((name) => usedNames.has(name))) {
      isStillUsed = true;
      edits.push(...removeUnusedSpecifiers(statement, usedNames));
    } else {
      edits.push(removal);
    }
  }
  // The imports of our own package have been dealt with above.
  const isInApiImport = ({ start }: TextEdit): boolean =>
    file.statements.some((node) => bindsApi(api, node) && node.pos <= start && start < node.end);
  const orphanEdits = removeOrphanedImports(file, edits, { keepsLoading: true });
  return {
    edits: mergeEdits([...edits, ...orphanEdits.filter((edit) => !isInApiImport(edit))]),
    note: isStillUsed ? STILL_USED : undefined,
  };
}

/** One comment can hold several markers, and gets a single edit for all of them. */
function removeMarkers(text: string, markers: MarkerComment[]): TextEdit[] {
  const commentStarts = new Set(markers.map(({ comment }) => comment.pos));
  return [...commentStarts].map((start) => {
    const inComment = markers.filter(({ comment }) => comment.pos === start);
    return removeFromComment(text, inComment[0]!.comment, inComment);
  });
}

/** The edits for a log call or a call of `formatWith`. Any other call gets none. */
function removeApiCall(api: ApiUses, call: ts.CallExpression): TextEdit[] {
  const callee = api.valueOf(call.expression);
  const isFormatWith = callee?.is === 'export' && callee.name === 'formatWith';
  const method = isFormatWith ? 'formatWith' : asLogCall(api, call)?.method;
  if (!method) return [];
  const lastArgument = call.arguments.at(-1)!;
  if (method === 'value') return replaceWithPart(call, lastArgument);
  if (method === 'entry' || method === 'withLevel') {
    const body = inlinableBodyOf(lastArgument);
    return body ? replaceWithPart(call, body) : replaceAround(call, lastArgument, '(', ')()');
  }
  if (ts.isExpressionStatement(call.parent)) return [removeStatement(call.parent)];
  return [{ start: call.getStart(), end: call.end, text: 'undefined' }];
}

/** The `expression` of `() => expression`. */
function inlinableBodyOf(callback: ts.Expression): ts.Expression | undefined {
  if (!ts.isArrowFunction(callback) || isAsync(callback)) return undefined;
  return callback.parameters.length === 0 && !ts.isBlock(callback.body) ? callback.body : undefined;
}

/** Replaces a call with an expression from inside it, in parentheses if it needs them there. */
function replaceWithPart(call: ts.CallExpression, part: ts.Expression): TextEdit[] {
  const { parent } = call;
  const acceptsAnyExpression =
    ts.isStatement(parent) ||
    ts.hasOnlyExpressionInitializer(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isArrowFunction(parent) ||
    (ts.isCallOrNewExpression(parent) && parent.expression !== call) ||
    isPlainAssignment(parent);
  const bindsAsTightlyAsCall = ts.isLeftHandSideExpression(part) && !ts.isOptionalChain(part);
  // At the start of a statement or of an arrow's body, these would not be read as expressions.
  const looksLikeStatement = /^(\{|function\b|class\b)/.test(part.getText());
  const mayStartStatement =
    ts.isExpressionStatement(parent) || ts.isArrowFunction(parent) || !acceptsAnyExpression;
  const needsParentheses =
    (!acceptsAnyExpression && !bindsAsTightlyAsCall) || (looksLikeStatement && mayStartStatement);
  return needsParentheses ? replaceAround(call, part, '(', ')') : replaceAround(call, part, '', '');
}

/** Keeps `part`, and replaces the rest of the call with `before` and `after`. */
function replaceAround(call: ts.Node, part: ts.Node, before: string, after: string): TextEdit[] {
  const semicolon = wouldContinueLineAbove(call, before + part.getText()) ? ';' : '';
  return [
    { start: call.getStart(), end: part.getStart(), text: semicolon + before },
    { start: part.end, end: call.end, text: after },
  ];
}

/** A statement that starts with a bracket or a sign continues a line that has no semicolon. */
function wouldContinueLineAbove(call: ts.Node, replacement: string): boolean {
  const statement = ts.findAncestor(call, ts.isExpressionStatement);
  if (statement?.getStart() !== call.getStart() || !('statements' in statement.parent))
    return false;
  const previousCharacter = call.getSourceFile().text[statement.pos - 1];
  const isSeparated = previousCharacter === undefined || ';{:'.includes(previousCharacter);
  return !isSeparated && /^[([`+-]/.test(replacement);
}

function removeStatement(statement: ts.Node): TextEdit {
  const start = statement.getStart();
  const { end } = statement;
  // An `if` or a loop without braces still needs a body.
  if (!('statements' in statement.parent)) return { start, end, text: '{}' };
  return tidyDeletion(statement.getSourceFile().text, start, end);
}

/** An import of our package, or a statement that only declares aliases of it and exports none. */
function bindsApi(api: ApiUses, node: ts.Node): boolean {
  if (ts.isImportDeclaration(node)) return isApiSpecifier(node.moduleSpecifier);
  if (ts.isImportEqualsDeclaration(node)) return requiresApi(node);
  if (!ts.isVariableStatement(node) || node.modifiers) return false;
  return node.declarationList.declarations.every((variable) => api.isHeldBy(variable));
}

function namesBoundBy(statement: ts.Node): string[] {
  const names = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.flatMap(({ name }) => boundNames(name))
    : [...descendants(statement)].filter(ts.isIdentifier).filter(isNameOfParent);
  return names.map(({ text }) => text);
}

function removeUnusedSpecifiers(statement: ts.Node, usedNames: Set<string>): TextEdit[] {
  const specifiers = [...descendants(statement)].filter(ts.isImportSpecifier);
  const isUnused = ({ name }: ts.ImportSpecifier): boolean => !usedNames.has(name.text);
  return specifiers.every(isUnused) ? [] : removeElements(specifiers, isUnused);
}
