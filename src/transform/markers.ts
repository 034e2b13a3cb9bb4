import ts from 'typescript';
import type { Problem } from '../model/problem';
import { parseWords, type Marker } from '../settings/marker-words';
import type { Lines } from './parse';
import { MARKER_TAG } from './source-kind';
import { isInert } from './syntax';

export interface Markers {
  /** From `@trace-file`. */
  file?: Marker;
  byNode: Map<ts.Node, Marker>;
  problems: Problem[];
}

/** Finds the markers in a file's comments, and the node that each stands before. */
export function findMarkers(file: ts.SourceFile, lines: Lines): Markers {
  const markers: Markers = { byNode: new Map(), problems: [] };
  const report = (start: number, end: number, message: string): void => {
    markers.problems.push({ range: lines.range(start, end), message });
  };
  for (const { 0: tag, index: start } of file.text.matchAll(MARKER_TAG)) {
    const next = nodeAfter(file, start);
    const comment = next && commentAt(file.text, next.pos, start);
    if (!next || !comment) continue;
    const end = start + tag.length;
    const { marker, problems } = parseWords(wordsIn(file.text.slice(end, comment.end)));
    const isExact = tag === '@trace' || tag === '@trace-file';
    const before = file.text.slice(comment.pos, start);
    const startsLine = /(^\/[/*]|[\r\n])[\s*/!]*$/.test(before);
    // Elsewhere it may be prose or another tool's tag, so it must be right in every other way.
    if (!(isExact && startsLine) && problems.length > 0) continue;
    if (!startsLine && !before.startsWith('/**')) continue;
    if (!isExact) {
      const meant = /f[a-z]{2,4}$/i.test(tag) ? '@trace-file' : '@trace';
      report(start, end, `Unknown marker "${tag}". Did you mean "${meant}"?`);
      continue;
    }
    for (const problem of problems) report(end + problem.start, end + problem.end, problem.message);
    const misplaced = place(markers, marker, tag === '@trace-file', next);
    if (misplaced) report(start, end, misplaced);
  }
  return markers;
}

function place(markers: Markers, marker: Marker, isForFile: boolean, next: ts.Node): string | void {
  const file = next.getSourceFile();
  if (isForFile) {
    const firstCode = file.statements.find((statement) => !isPreamble(statement));
    if (firstCode && next.pos > firstCode.pos) return '@trace-file belongs at the top of the file.';
    if (markers.file) return 'This file already has a @trace-file marker.';
    markers.file = marker;
    return;
  }
  const target = targetOf(next);
  if (!target || isPreamble(target)) {
    return 'This marker has no effect. Put it before a function, class, declaration or statement.';
  }
  if (markers.byNode.has(target)) return 'There is already a marker here.';
  markers.byNode.set(target, marker);
}

function isPreamble(node: ts.Node): boolean {
  return ts.isImportDeclaration(node) || isDirective(node);
}

export function isDirective(node: ts.Node): boolean {
  return ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
}

/** The words end with the line, the comment, the next tag, or a `--` that starts a remark. */
function wordsIn(rest: string): string {
  return rest.slice(0, rest.search(/[\r\n]|\*+\/|\s@|\s--|$/));
}

/** The outermost node that has `offset` in the comments before it. */
function nodeAfter(file: ts.SourceFile, offset: number): ts.Node | undefined {
  for (let node: ts.Node | undefined = file; node;) {
    node = node.getChildren(file).find((child) => !ts.isJSDoc(child) && offset < child.end);
    if (!node || ts.isJsxText(node)) return undefined;
    if (node.kind !== ts.SyntaxKind.SyntaxList && offset < node.getStart(file)) return node;
  }
  return undefined;
}

function commentAt(text: string, from: number, offset: number): ts.CommentRange | undefined {
  return [
    ...(ts.getTrailingCommentRanges(text, from) ?? []),
    ...(ts.getLeadingCommentRanges(text, from) ?? []),
  ].find(({ pos, end }) => pos <= offset && offset < end);
}

function targetOf(next: ts.Node): ts.Node | undefined {
  const { parent } = next;
  const isDeclaration =
    ts.isFunctionLike(parent) ||
    ts.isClassLike(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isVariableStatement(parent);
  if (ts.isToken(next) || ts.isDecorator(next)) {
    // Between a decorator or `export` and the rest of its declaration.
    const isOpening = next.kind !== ts.SyntaxKind.CloseBraceToken;
    return isDeclaration && isOpening ? parent : undefined;
  }
  if (isBodiless(next)) return implementationOf(next);
  return isInert(next) || (ts.isTypeElement(next) && !ts.isClassElement(next)) ? undefined : next;
}

function isBodiless(node: ts.Node): boolean {
  const canOverload =
    ts.isFunctionDeclaration(node) ||
    ts.isMethodDeclaration(node) ||
    ts.isConstructorDeclaration(node);
  return canOverload && !node.body;
}

/** A marker on an overload is for the signature that has the body. */
function implementationOf(overload: ts.Node): ts.Node | undefined {
  const nameOf = (node: ts.Node): string | undefined =>
    (node as ts.NamedDeclaration).name?.getText();
  return ts.forEachChild(overload.parent, (sibling) => {
    const isSame = sibling.kind === overload.kind && nameOf(sibling) === nameOf(overload);
    return isSame && sibling.pos > overload.pos && !isBodiless(sibling) ? sibling : undefined;
  });
}
