import type { Line } from '../analysis/lines';
import { showControls } from '../../common/model/text';
import { escapeHtml, foldedPages, pageLink, scopeFactsHtml } from './folded-pages';
import type { PageOptions, Piece } from './folded-pages';
import { leafText, resultText } from './text-tree';

/** Scopes are `<details>`, and values are code, in which Markdown gives nothing a meaning. */
export function markdown(
  lines: Iterable<Line>,
  title: string,
  options: PageOptions,
): Iterable<Piece> {
  const header = (line: Line): string => {
    const { entry } = line;
    const text = entry.role === 'scope' ? entry.name : leafText(entry, entry.text);
    const code = escapeHtml(text + resultText(line));
    return `<code>${code}</code>${scopeFactsHtml(line, options.linkPrefix)}`;
  };
  const dialect = {
    start: (page: number) =>
      `<h1>${escapeHtml(title)}</h1>\n\n` +
      (page > 0 ? `${pageLink(options, page - 1, 'Previous page')}\n\n` : ''),
    end: (page: number, isLast: boolean) =>
      isLast ? '' : `\n${pageLink(options, page + 1, 'Next page')}\n`,
    open: (line: Line, _: number, isContinued: boolean) =>
      isContinued
        ? `\n<details open><summary>${header(line)} (continued)</summary><blockquote>\n\n`
        : `\n<details><summary>${header(line)}</summary><blockquote>\n\n`,
    close: '\n</blockquote></details>\n\n',
    leaf: (line: Line) =>
      line.entry.role === 'scope' || line.hasChildren
        ? `\n<div>${header(line)}</div>\n\n`
        : codeItem(leafText(line.entry, line.entry.text)),
  };
  return foldedPages(lines, dialect, 0, options.splitBytes);
}

function codeItem(raw: string): string {
  const text = showControls(raw.toWellFormed());
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  if (text.includes('\n')) {
    const fence = '`'.repeat(Math.max(3, longest + 1));
    return `\n${fence}text\n${text}\n${fence}\n\n`;
  }
  const [ticks, space] = ['`'.repeat(longest + 1), /^[` ]|[` ]$|^$/.test(text) ? ' ' : ''];
  return `- ${ticks}${space}${text}${space}${ticks}\n`;
}
