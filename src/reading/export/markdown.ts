// The Markdown export. Scopes are `<details>` elements, and values are code, so that Markdown gives
// no meaning to any character in them.
import { showControls } from '../../common/model/text';
import type { Line } from '../analysis/lines';
import { foldedPages, type ExportPiece, type FoldMarkup, type PageOptions } from './folded-pages';
import { escapeHtml, pageLink, scopeDetailsHtml, stackHtml } from './html-fragments';
import { blockText, leafText, resultText, stackText } from './text-tree';

const MIN_FENCE_LENGTH = 3;

export function markdown(
  lines: Iterable<Line>,
  title: string,
  options: PageOptions,
): Iterable<ExportPiece> {
  const header = (line: Line): string => {
    const { entry } = line;
    const text = entry.role === 'scope' ? entry.name : leafText(entry, entry.text);
    const code = escapeHtml(text + resultText(line));
    const details = scopeDetailsHtml(line, options.linkPrefix) + stackHtml(line, options);
    return `<code>${code}</code>${details}`;
  };
  const markup: FoldMarkup = {
    pageStart(page) {
      const previous = page > 0 ? `${pageLink(options, page - 1, 'Previous page')}\n\n` : '';
      return `<h1>${escapeHtml(title)}</h1>\n\n${previous}`;
    },
    pageEnd: (page) => `\n${pageLink(options, page + 1, 'Next page')}\n`,
    lastPageEnd: '',
    foldStart: (line) => `\n<details><summary>${header(line)}</summary><blockquote>\n\n`,
    foldContinuation: (line) =>
      `\n<details open><summary>${header(line)} (continued)</summary><blockquote>\n\n`,
    foldEnd: '\n</blockquote></details>\n\n',
    leaf(line) {
      const { entry } = line;
      if (entry.role === 'scope' || line.hasChildren) return `\n<div>${header(line)}</div>\n\n`;
      return asCode(blockText(entry) + stackText(entry, options));
    },
  };
  return foldedPages(lines, markup, 0, options.splitBytes);
}

/** A list item with a code span or, for a text of several lines, a fenced block. */
function asCode(rawText: string): string {
  const text = showControls(rawText.toWellFormed());
  // The delimiter must be longer than any run of backticks in the text.
  const runs = text.match(/`+/g) ?? [];
  const delimiterLength = 1 + runs.reduce((longest, run) => Math.max(longest, run.length), 0);
  if (text.includes('\n')) {
    const fence = '`'.repeat(Math.max(MIN_FENCE_LENGTH, delimiterLength));
    return `\n${fence}text\n${text}\n${fence}\n\n`;
  }
  const delimiter = '`'.repeat(delimiterLength);
  // Markdown strips one space from each end of a code span. Padding protects the text's own ends.
  const padding = /^[` ]|[` ]$|^$/.test(text) ? ' ' : '';
  return `- ${delimiter}${padding}${text}${padding}${delimiter}\n`;
}
