import ts from 'typescript';
import type { Problem } from '../../../common/model/problem';
import { parseWords, type Marker } from '../../../common/settings/marker-words';
import type { Lines } from '../parse';
import { MARKER_TAG } from '../source-kind';
import { isInert } from '../syntax/nodes';

export type PlacedMarker = Marker & { line: number };

/** A marker as it stands in the text. */
export interface WrittenMarker {
  marker: Marker;
  comment: ts.CommentRange;
  /** The offsets of its tag, of the tag's end, and of the end of its words. */
  start: number;
  wordsStart: number;
  end: number;
  /** The file for `@trace-file`. Missing if the marker has no effect. */
  target?: ts.Node;
}

export interface Markers {
  /** From `@trace-file`. */
  file?: PlacedMarker;
  byNode: Map<ts.Node, PlacedMarker>;
  written: WrittenMarker[];
  problems: Problem[];
  /** What would mend a misspelt or needless word. */
  corrections: { start: number; end: number; text: string }[];
}

/** Finds the markers in a file's comments, and the node that each stands before. */
export function findMarkers(file: ts.SourceFile, lines: Lines): Markers {
  const markers: Markers = { byNode: new Map(), written: [], problems: [], corrections: [] };
  const report = (start: number, end: number, message: string): void => {
    markers.problems.push({ range: lines.range(start, end), message });
  };
  for (const { 0: tag, index: start } of file.text.matchAll(MARKER_TAG)) {
    const next = nodeAfter(file, start);
    const comment = next && commentAt(file.text, next.pos, start);
    if (!next || !comment) continue;
    const end = start + tag.length;
    const words = wordsIn(file.text.slice(end, comment.end)).trimEnd();
    const { marker, problems } = parseWords(words);
    const isExact = tag === '@trace' || tag === '@trace-file';
    const before = file.text.slice(comment.pos, start);
    const startsLine = /(^\/[/*]|[\r\n])[\s*/!]*$/.test(before);
    // Elsewhere it may be prose or another tool's tag, so it must be right in every other way.
    if (!(isExact && startsLine) && problems.length > 0) continue;
    if (!startsLine && !before.startsWith('/**')) continue;
    if (!isExact) {
      const meant = /f[a-z]{2,4}$/i.test(tag) ? '@trace-file' : '@trace';
      report(start, end, `Unknown marker "${tag}". Did you mean "${meant}"?`);
      markers.corrections.push({ start, end, text: meant });
      continue;
    }
    for (const problem of problems) {
      const [from, to] = [end + problem.start, end + problem.end];
      report(from, to, problem.message);
      markers.corrections.push({ start: from, end: to, text: problem.correction });
    }
    const line = lines.range(start, end).startLine;
    const placed = place(markers, { ...marker, line }, tag === '@trace-file', next);
    if (typeof placed === 'string') report(start, end, placed);
    const target = typeof placed === 'string' ? undefined : placed;
    markers.written.push({
      marker,
      comment,
      start,
      wordsStart: end,
      end: end + words.length,
      target,
    });
  }
  return markers;
}

/** Returns the node that is marked, or why there is none. */
function place(
  markers: Markers,
  marker: PlacedMarker,
  isForFile: boolean,
  next: ts.Node,
): ts.Node | string {
  const file = next.getSourceFile();
  if (isForFile) {
    const firstCode = file.statements.find((statement) => !isPreamble(statement));
    if (firstCode && next.pos > firstCode.pos) return '@trace-file belongs at the top of the file.';
    if (markers.file) return 'This file already has a @trace-file marker.';
    markers.file = marker;
    return file;
  }
  const target = targetOf(next);
  if (!target || isPreamble(target)) {
    return 'This marker has no effect. Put it before a function, class, declaration or statement.';
  }
  if (markers.byNode.has(target)) return 'There is already a marker here.';
  markers.byNode.set(target, marker);
  return target;
}

export function isPreamble(node: ts.Node): boolean {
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
