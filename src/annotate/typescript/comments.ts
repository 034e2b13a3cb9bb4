// Finds the comments that belong to a node, adds tags to a doc comment, and removes them again.
import ts from 'typescript';
import type { OffsetRange } from '../../recording/transform/syntax/offsets';
import { applyEdits, beforeSpaces, indentBefore, insertion, insertionAbove } from '../text-edits';
import { lineEndingOf, tidyDeletion, type TextEdit } from '../text-edits';

const IS_ABOUT_THE_FILE =
  /^\/\/\/|@(ts-check|ts-nocheck|jsx|flow|trace-file|license|typedef|callback)/;
/** Such as `// @ts-ignore` and `// eslint-disable-next-line`. */
const IS_FOR_NEXT_LINE = /@ts-|-next-line/;
/** A doc comment whose only text is shorter than this is put on one line. */
const MAX_ONE_LINE_LENGTH = 80;
/** Marks where text was cut out of a comment, so that the lines left empty can be recognized. */
const CUT = '\0';

/** Where a node starts, counting the comments that belong to it. */
export function startWithComments(node: ts.Node): number {
  return ownComments(node)[0]?.pos ?? node.getStart();
}

/** The comments before a node, back to a blank line or to a comment about the whole file. */
function ownComments(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const comments = commentsBefore(node);
  const lastOther = comments.findLastIndex(({ pos, end }, i) => {
    const spaceAfter = text.slice(end, comments[i + 1]?.pos ?? node.getStart());
    return /\n\s*\n/.test(spaceAfter) || IS_ABOUT_THE_FILE.test(text.slice(pos, end));
  });
  return comments.slice(lastOther + 1);
}

/**
 * TypeScript gives a comment in the middle of a line to the token before it. We give it to `node`.
 */
function commentsBefore(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const trailing = node.pos > 0 ? (ts.getTrailingCommentRanges(text, node.pos) ?? []) : [];
  const onSameLine = trailing.filter(({ end }) => !text.slice(end, node.getStart()).includes('\n'));
  return [...onSameLine, ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])];
}

/**
 * Extends the doc comment of `host` if there is one, since TypeScript reads only the last of two.
 */
export function addTags(host: ts.Node, tags: string[]): TextEdit {
  const { text } = host.getSourceFile();
  const comments = ownComments(host);
  const doc = comments.findLast(({ pos }) => text.startsWith('/**', pos));
  const indent = indentBefore(text, doc?.pos ?? host.getStart());
  const newLine = lineEndingOf(text) + (indent ?? '');
  const docComment = (lines: string[]): string =>
    lines.length === 1 || indent === undefined
      ? `/** ${lines.join(' ')} */`
      : ['/**', ...lines.map((line) => ` * ${line}`), ' */'].join(newLine);
  if (!doc) {
    // The new comment must not come between a `// @ts-ignore` and the line that it applies to.
    const directive = comments.find(({ pos, end }) => IS_FOR_NEXT_LINE.test(text.slice(pos, end)));
    return insertionAbove(text, directive?.pos ?? host.getStart(), docComment(tags));
  }
  const contentStart = doc.pos + '/**'.length;
  const content = text.slice(contentStart, doc.end - '*/'.length);
  if (!content.includes('\n')) {
    const lines = [content.trim(), ...tags].filter(Boolean);
    return { start: doc.pos, end: doc.end, text: docComment(lines) };
  }
  const newLines = tags.map((tag) => `${newLine} * ${tag}`);
  return insertion(contentStart + content.trimEnd().length, newLines.join(''));
}

/**
 * Cuts ranges out of a comment, with the lines that they leave empty. An empty comment is removed.
 */
export function removeFromComment(
  text: string,
  comment: ts.TextRange,
  ranges: OffsetRange[],
): TextEdit {
  const original = text.slice(comment.pos, comment.end);
  const cuts = ranges.map(({ start, end }) => ({
    start: beforeSpaces(text, start) - comment.pos,
    end: end - comment.pos,
    text: CUT,
  }));
  const emptiedLine = new RegExp(String.raw`\r?\n[ \t]*\*?${CUT}+[ \t]*(?=\r?\n)`, 'g');
  const remainder = applyEdits(original, cuts).replace(emptiedLine, '').replaceAll(CUT, '');
  // What follows a `--` is a remark on a marker, and is worth nothing without the marker.
  const lines = contentLines(remainder).filter((line) => line && !line.startsWith('--'));
  if (lines.length === 0) return tidyDeletion(text, comment.pos, comment.end);
  const fitsOneLine =
    lines.length === 1 && original.startsWith('/**') && lines[0]!.length < MAX_ONE_LINE_LENGTH;
  return {
    start: comment.pos,
    end: comment.end,
    text: fitsOneLine ? `/** ${lines[0]} */` : remainder,
  };
}

/** A comment's lines without its slashes and stars. */
function contentLines(comment: string): string[] {
  const content = comment.replace(/^\/(\/+|\*+)|\*+\/$/g, '');
  return content.split('\n').map((line) => line.replace(/^\s*\*?/, '').trim());
}
