// Putting tags into doc comments, and taking them out.
import type ts from 'typescript';
import { applyEdits, beforeSpaces, indentBefore, insertion, insertionAbove } from '../text-edits';
import { lineEndingOf, removal, type TextEdit } from '../text-edits';
import { ownComments } from './nodes';

/** Into the doc comment of `host`, since TypeScript reads only the last if there are two. */
export function addTags(host: ts.Node, tags: string[]): TextEdit {
  const { text } = host.getSourceFile();
  const doc = ownComments(host).findLast(({ pos }) => text.startsWith('/**', pos));
  const indent = indentBefore(text, doc?.pos ?? host.getStart());
  const newLine = lineEndingOf(text) + (indent ?? '');
  const block = (lines: string[]): string =>
    lines.length === 1 || indent === undefined
      ? `/** ${lines.join(' ')} */`
      : ['/**', ...lines.map((line) => ` * ${line}`), ' */'].join(newLine);
  if (!doc) {
    // Not between a `// @ts-ignore` and the line that it is for.
    const start = ownComments(host).find(({ pos, end }) =>
      /@ts-|-next-line/.test(text.slice(pos, end)),
    )?.pos;
    return insertionAbove(text, start ?? host.getStart(), block(tags));
  }
  const content = text.slice(doc.pos + 3, doc.end - 2);
  if (!content.includes('\n')) {
    return { start: doc.pos, end: doc.end, text: block([content.trim(), ...tags].filter(Boolean)) };
  }
  const end = doc.pos + 3 + content.trimEnd().length;
  return insertion(end, tags.map((tag) => `${newLine} * ${tag}`).join(''));
}

/** Takes spans out of a comment, with the lines that they leave empty, or the whole if no more is left. */
export function removeFromComment(
  text: string,
  comment: ts.TextRange,
  spans: { start: number; end: number }[],
): TextEdit {
  const old = text.slice(comment.pos, comment.end);
  const cuts = spans.map(({ start, end }) => ({
    start: beforeSpaces(text, start) - comment.pos,
    end: end - comment.pos,
    text: '\0',
  }));
  const rest = applyEdits(old, cuts)
    .replace(/\r?\n[ \t]*\*?\0+[ \t]*(?=\r?\n)/g, '')
    .replaceAll('\0', '');
  const lines = rest
    .replace(/^\/(\/+|\*+)|\*+\/$/g, '')
    .split('\n')
    .map((line) => line.replace(/^\s*\*?/, '').trim())
    .filter((line) => line && !line.startsWith('--'));
  if (lines.length === 0) return removal(text, comment.pos, comment.end);
  const fitsOneLine = lines.length === 1 && old.startsWith('/**') && lines[0]!.length < 80;
  return { start: comment.pos, end: comment.end, text: fitsOneLine ? `/** ${lines[0]} */` : rest };
}
