// The HTML export: pages that load nothing and have no script.
import { idOfScope } from '../../common/model/entry';
import type { ScopeId } from '../../common/model/ids';
import { escapeRegExp } from '../../common/model/text';
import type { Line } from '../analysis/lines';
import { foldedPages, type ExportPiece, type FoldMarkup, type PageOptions } from './folded-pages';
import { escapeHtml, pageLink, scopeDetailsHtml, stackHtml } from './html-fragments';
import { FLAME_ROW_PX, overviewHtml } from './html-overview';
import type { Overview } from './overview';
import { blockText, resultText } from './text-tree';

const CONTENT_SECURITY_POLICY = "default-src 'none'; style-src 'unsafe-inline'";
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
.flame a{position:absolute;height:${FLAME_ROW_PX - 1}px;overflow:hidden;white-space:nowrap;text-indent:3px;
font-size:11px;color:inherit;text-decoration:none;box-shadow:inset -1px 0 Canvas}`;

export interface HtmlOptions extends PageOptions {
  /** Terms to mark wherever they occur, ignoring case. */
  highlight?: string[];
}

/**
 * If the export is split, page 0 has only the overview, and the tree starts on page 1. Page 0 is
 * then written last, because its links depend on which page each scope landed on.
 */
export function* html(
  lines: Iterable<Line>,
  title: string,
  overview: Overview,
  options: HtmlOptions,
): Generator<ExportPiece> {
  const markup = new HtmlMarkup(title, overview, options);
  const { splitBytes } = options;
  const firstPage = splitBytes ? 1 : 0;
  yield* foldedPages(lines, markup, firstPage, splitBytes);
  if (!splitBytes) return;
  yield { page: 0 };
  yield markup.overviewPage();
}

class HtmlMarkup implements FoldMarkup {
  readonly lastPageEnd = '</main>\n</html>\n';
  readonly foldEnd = '</details>\n';
  private readonly head: string;
  private readonly highlightPattern: RegExp | undefined;
  /** Has only the scopes that the overview links to. */
  private readonly pageByScope: Map<ScopeId, number>;
  private lastPage = 0;

  constructor(
    title: string,
    private readonly overview: Overview,
    private readonly options: HtmlOptions,
  ) {
    this.head = documentHead(escapeHtml(title));
    const terms = (options.highlight ?? []).filter(Boolean).map(escapeRegExp);
    this.highlightPattern = terms.length > 0 ? new RegExp(`(${terms.join('|')})`, 'i') : undefined;
    const linked = [...overview.contents, ...overview.flame.bars];
    this.pageByScope = new Map(linked.map(({ scope }) => [scope, 0]));
  }

  pageStart(page: number): string {
    const { head, options } = this;
    this.lastPage = page;
    if (page === 0) return `${head}${this.overviewHtml()}<h2>Trace</h2>\n<main>\n`;
    const previous = page > 1 ? ` · ${pageLink(options, page - 1, 'Previous page')}` : '';
    return `${head}<p>${pageLink(options, 0, 'Contents')}${previous}</p>\n<main>\n`;
  }

  pageEnd(page: number): string {
    return `</main>\n<p>${pageLink(this.options, page + 1, 'Next page')}</p>\n</html>\n`;
  }

  foldStart(line: Line, page: number): string {
    const startsOpen = line.depth === 0 || this.overview.containsHighlight(line.entry);
    return `<details${startsOpen ? ' open' : ''}>${this.element('summary', line, page)}`;
  }

  foldContinuation(line: Line): string {
    return `<details open><summary>${this.entryHtml(line)} <small>(continued)</small></summary>\n`;
  }

  leaf(line: Line, page: number): string {
    return this.element('div', line, page);
  }

  overviewPage(): string {
    const pages = Array.from({ length: this.lastPage }, (_, i) => i + 1);
    const links = pages.map((page) => pageLink(this.options, page, String(page))).join('\n');
    return `${this.head}${this.overviewHtml()}<h2>Pages</h2>\n<p>${links}</p>\n</html>\n`;
  }

  /** A scope's element is the target of the overview's links, so its page is noted here. */
  private element(tag: string, line: Line, page: number): string {
    let id = '';
    if (line.entry.role === 'scope') {
      const scope = idOfScope(line.entry);
      id = ` id="${anchorOf(scope)}"`;
      if (this.pageByScope.has(scope)) this.pageByScope.set(scope, page);
    }
    const details = scopeDetailsHtml(line, this.options.linkPrefix) + stackHtml(line, this.options);
    return `<${tag}${id}>${this.entryHtml(line)}${details}</${tag}>\n`;
  }

  private entryHtml(line: Line): string {
    const { entry } = line;
    if (entry.role !== 'scope') return this.highlighted(blockText(entry));
    return `<b>${this.highlighted(entry.name)}</b>${this.highlighted(resultText(line))}`;
  }

  private highlighted(text: string): string {
    if (!this.highlightPattern) return escapeHtml(text);
    // The pattern is one group, so `split` puts the matches at the odd indices.
    const parts = text.split(this.highlightPattern).map(escapeHtml);
    return parts.map((part, i) => (i % 2 === 1 ? `<mark>${part}</mark>` : part)).join('');
  }

  private overviewHtml(): string {
    return overviewHtml(this.overview, (scope) => {
      const page = this.pageByScope.get(scope);
      const file = page ? encodeURIComponent(this.options.pageName(page)) : '';
      return `${file}#${anchorOf(scope)}`;
    });
  }
}

function anchorOf(scope: ScopeId): string {
  return `s${scope}`;
}

function documentHead(titleHtml: string): string {
  return (
    `<!DOCTYPE html>\n<html lang="en"><meta charset="utf-8">\n` +
    `<meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}">\n` +
    `<meta name="viewport" content="width=device-width"><title>${titleHtml}</title>\n` +
    `<style>${STYLE}</style>\n<h1>${titleHtml}</h1>\n`
  );
}
