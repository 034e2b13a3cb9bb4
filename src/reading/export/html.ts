// A page that needs nothing else, and has no script.
import { formatDuration } from '../../common/model/duration';
import { idOfScope } from '../../common/model/entry';
import type { ScopeId } from '../../common/model/ids';
import { escapeRegExp } from '../../common/model/text';
import type { Line } from '../analysis/lines';
import { oneLine } from '../analysis/one-line';
import { escapeHtml, foldedPages, pageLink, scopeFactsHtml } from './folded-pages';
import type { Dialect, PageOptions, Piece } from './folded-pages';
import type { Overview } from './overview';
import { leafText, resultText } from './text-tree';

const BAR_PX = 18;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";
const STYLE = `
:root{color-scheme:light dark;font:14px/1.6 system-ui,sans-serif}
body{max-width:1200px;margin:24px auto;padding:0 16px}
h1{font-size:1.5em}h2{font-size:1.1em;margin:1.4em 0 .4em}
main{font-family:ui-monospace,Menlo,Consolas,monospace;font-size:13px}
main div,summary{white-space:pre-wrap;overflow-wrap:anywhere}
main div{padding-left:1.05em}summary{cursor:pointer}
main details>:not(summary){margin-left:.3em;border-left:1px solid #8884;padding-left:1em}
main details>div:not(summary){padding-left:2.05em}
small{opacity:.7;font-family:system-ui,sans-serif}em{color:#e5534b}
:target{background:#58a6ff33}nav ul{margin:0;max-height:16em;overflow:auto}.inner{margin-left:1.5em}
.flame{position:relative;max-height:400px;overflow:hidden auto}
.flame a{position:absolute;height:${BAR_PX - 1}px;overflow:hidden;white-space:nowrap;text-indent:3px;
font-size:11px;color:inherit;text-decoration:none;box-shadow:inset -1px 0 Canvas}`;

export interface HtmlOptions extends PageOptions {
  highlight?: string[];
}

/** When split, page 0 has the contents and the flame graph, and is written last. */
export function* html(
  lines: Iterable<Line>,
  title: string,
  overview: Overview,
  options: HtmlOptions,
): Generator<Piece> {
  const { splitBytes, linkPrefix, highlight = [] } = options;
  const terms = highlight.filter(Boolean).map(escapeRegExp).join('|');
  const pattern = terms ? new RegExp(`(${terms})`, 'i') : undefined;
  const marked = (text: string): string =>
    (pattern ? text.split(pattern) : [text])
      .map((part, i) => (i % 2 ? `<mark>${escapeHtml(part)}</mark>` : escapeHtml(part)))
      .join('');
  const pages = new Map<ScopeId, number>();
  const linked = new Set([...overview.contents, ...overview.bars].map(({ scope }) => scope));
  const label = (line: Line, tag: string, page?: number): string => {
    const { entry } = line;
    const isScope = entry.role === 'scope';
    if (page !== undefined && isScope && linked.has(idOfScope(entry)))
      pages.set(idOfScope(entry), page);
    const text = isScope
      ? `<b>${marked(entry.name)}</b>${marked(resultText(line))}`
      : marked(leafText(entry, entry.text));
    const id = isScope && page !== undefined ? ` id="s${entry.children}"` : '';
    const rest =
      page === undefined ? ' <small>(continued)</small>' : scopeFactsHtml(line, linkPrefix);
    return `<${tag}${id}>${text}${rest}</${tag}>\n`;
  };
  const head =
    `<!DOCTYPE html>\n<html lang="en"><meta charset="utf-8">\n` +
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">\n` +
    `<meta name="viewport" content="width=device-width"><title>${escapeHtml(title)}</title>\n` +
    `<style>${STYLE}</style>\n<h1>${escapeHtml(title)}</h1>\n`;
  const hrefOf = (scope: ScopeId): string =>
    `${pages.get(scope) ? encodeURIComponent(options.pageName(pages.get(scope)!)) : ''}#s${scope}`;
  let lastPage = 0;
  const dialect: Dialect = {
    start(page) {
      lastPage = page;
      if (page === 0) return `${head}${overviewHtml(overview, hrefOf)}<h2>Trace</h2>\n<main>\n`;
      const previous = page > 1 ? ` · ${pageLink(options, page - 1, 'Previous page')}` : '';
      return `${head}<p>${pageLink(options, 0, 'Contents')}${previous}</p>\n<main>\n`;
    },
    end: (page, isLast) =>
      `</main>\n${isLast ? '' : `<p>${pageLink(options, page + 1, 'Next page')}</p>\n`}</html>\n`,
    open(line, page, isContinued) {
      const isOpen = isContinued || line.depth === 0 || overview.leadsToTerm(line.entry);
      return `<details${isOpen ? ' open' : ''}>${label(line, 'summary', isContinued ? undefined : page)}`;
    },
    close: '</details>\n',
    leaf: (line, page) => label(line, 'div', page),
  };
  yield* foldedPages(lines, dialect, splitBytes ? 1 : 0, splitBytes);
  if (!splitBytes) return;
  const links = Array.from({ length: lastPage }, (_, i) => pageLink(options, i + 1, `${i + 1}`));
  yield 0;
  yield `${head}${overviewHtml(overview, hrefOf)}<h2>Pages</h2>\n<p>${links.join('\n')}</p>\n</html>\n`;
}

function overviewHtml(overview: Overview, hrefOf: (scope: ScopeId) => string): string {
  const { contents, hasMoreContents, bars, rows } = overview;
  const items = contents.map(({ scope, title, depth }) => {
    const link = `<a href="${hrefOf(scope)}">${escapeHtml(oneLine(title, 100))}</a>`;
    return `<li${depth > 0 ? ' class="inner"' : ''}>${link}</li>\n`;
  });
  const more = hasMoreContents ? '<li>…</li>' : '';
  const nav = `<nav><h2>Contents</h2>\n<ul>\n${items.join('')}${more}</ul></nav>\n`;
  if (bars.length === 0) return nav;
  const percent = (share: number): string => `${(100 * share).toFixed(3)}%`;
  const drawn = bars.map(({ scope, name, left, width, row, ns, threw }) => {
    const hue = threw
      ? 0
      : 40 + [...name].reduce((sum, one) => (sum * 31 + one.charCodeAt(0)) % 260, 0);
    const style = `left:${percent(left)};width:${percent(width)};top:${row * BAR_PX}px;background:hsl(${hue} 60% 50%/.4)`;
    const text = escapeHtml(name);
    return `<a href="${hrefOf(scope)}" style="${style}" title="${text} ${formatDuration(ns)}">${text}</a>\n`;
  });
  const box = `<div class="flame" style="height:${rows * BAR_PX}px">\n${drawn.join('')}</div>\n`;
  return `${nav}<h2>Flame graph</h2>\n${box}`;
}
