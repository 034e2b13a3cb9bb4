// Finds the `@trace` and `@trace-file` markers in a file's comments, and reports mistakes in them.
import ts from 'typescript';
import type { Problem } from '../../../common/model/problem';
import { parseWords, type Marker } from '../../../common/settings/marker-words';
import type { Lines } from '../parse';
import { MARKER_TAG } from '../source-kind';
import { isPreamble } from '../syntax/nodes';
import type { OffsetRange } from '../syntax/offsets';
import { markerTarget, nodeAfterComment } from './marker-target';

export type MarkerWithLine = Marker & { line: number };

/** A marker's place in the text, for the editor. Its range covers the tag and the words. */
export interface MarkerComment extends OffsetRange {
  marker: Marker;
  comment: ts.CommentRange;
  /** The offset just after the tag. */
  wordsStart: number;
  /** The marked node, or the file for `@trace-file`. Missing if the marker has no effect. */
  target?: ts.Node;
}

/** The text that would fix a misspelt tag or word. It is empty if the word should be removed. */
export interface MarkerCorrection extends OffsetRange {
  text: string;
}

export interface Markers {
  /** The file's `@trace-file` marker. */
  file?: MarkerWithLine;
  /** The `@trace` markers, by the node that each one marks. */
  byNode: Map<ts.Node, MarkerWithLine>;
  /** Every marker with a correct tag, including those that have no effect. */
  comments: MarkerComment[];
  problems: Problem[];
  corrections: MarkerCorrection[];
}

/** The node that a marker was attached to, or why it could not be attached. */
interface Attachment {
  target?: ts.Node;
  problem?: string;
}

export function findMarkers(file: ts.SourceFile, lines: Lines): Markers {
  const markers: Markers = { byNode: new Map(), comments: [], problems: [], corrections: [] };
  const report = (start: number, end: number, message: string, correction?: string): void => {
    markers.problems.push({ range: lines.range(start, end), message });
    if (correction !== undefined) markers.corrections.push({ start, end, text: correction });
  };
  for (const { 0: tag, index: start } of file.text.matchAll(MARKER_TAG)) {
    const next = nodeAfterComment(file, start);
    const comment = next && commentAt(file.text, next.pos, start);
    if (!next || !comment) continue;
    const wordsStart = start + tag.length;
    const words = wordsIn(file.text.slice(wordsStart, comment.end));
    const { marker, problems } = parseWords(words);
    const isExactTag = tag === '@trace' || tag === '@trace-file';
    const textBefore = file.text.slice(comment.pos, start);
    const startsLine = /(^\/[/*]|[\r\n])[\s*/!]*$/.test(textBefore);
    // In the middle of a line, a tag counts only in a doc comment.
    if (!startsLine && !textBefore.startsWith('/**')) continue;
    // A tag that is misspelt, or in the middle of a line, may be prose or another tool's tag. We
    // take it for a marker only if all the words after it are marker words.
    if ((!isExactTag || !startsLine) && problems.length > 0) continue;
    if (!isExactTag) {
      const meant = /f[a-z]{2,4}$/i.test(tag) ? '@trace-file' : '@trace';
      report(start, wordsStart, `Unknown marker "${tag}". Did you mean "${meant}"?`, meant);
      continue;
    }
    for (const word of problems) {
      report(wordsStart + word.start, wordsStart + word.end, word.message, word.correction);
    }
    const withLine = { ...marker, line: lines.range(start, wordsStart).startLine };
    const attach = tag === '@trace-file' ? attachToFile : attachToNode;
    const { target, problem } = attach(markers, withLine, next);
    if (problem) report(start, wordsStart, problem);
    const end = wordsStart + words.length;
    markers.comments.push({ marker, comment, start, wordsStart, end, target });
  }
  return markers;
}

function attachToFile(markers: Markers, marker: MarkerWithLine, next: ts.Node): Attachment {
  const file = next.getSourceFile();
  const firstCode = file.statements.find((statement) => !isPreamble(statement));
  if (firstCode && next.pos > firstCode.pos) {
    return { problem: '@trace-file belongs at the top of the file.' };
  }
  if (markers.file) return { problem: 'This file already has a @trace-file marker.' };
  markers.file = marker;
  return { target: file };
}

function attachToNode(markers: Markers, marker: MarkerWithLine, next: ts.Node): Attachment {
  const target = markerTarget(next);
  if (!target || isPreamble(target)) {
    return {
      problem:
        'This marker has no effect. Put it before a function, class, declaration or statement.',
    };
  }
  if (markers.byNode.has(target)) return { problem: 'There is already a marker here.' };
  markers.byNode.set(target, marker);
  return { target };
}

/** The words end with the line or the comment, at the next tag, or at a `--` before a remark. */
function wordsIn(textAfterTag: string): string {
  return textAfterTag.slice(0, textAfterTag.search(/[\r\n]|\*+\/|\s@|\s--|$/)).trimEnd();
}

/** Of the comments that follow `triviaStart`, the one that contains `offset`. */
function commentAt(text: string, triviaStart: number, offset: number): ts.CommentRange | undefined {
  const comments = [
    ...(ts.getTrailingCommentRanges(text, triviaStart) ?? []),
    ...(ts.getLeadingCommentRanges(text, triviaStart) ?? []),
  ];
  return comments.find(({ pos, end }) => pos <= offset && offset < end);
}
