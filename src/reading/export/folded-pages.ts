// What Markdown and HTML share: folds, source links, and splitting into pages.
import type { Line } from '../analysis/lines';
import { elapsedNs, formatDuration } from '../../common/model/duration';
import { pointsAtSource, type Location } from '../../common/model/location';
import { showControls } from '../../common/model/text';

/** Text, or the number of the page that the text after it goes to. Page 0 is the file asked for. */
export type Piece = string | number;

export interface PageOptions {
  /** Split into pages of about this many bytes. */
  splitBytes?: number;
  /** The file name of a page. */
  pageName(page: number): string;
  linkPrefix?: string;
}

export interface Dialect {
  start(page: number): string;
  end(page: number, isLast: boolean): string;
  open(line: Line, page: number, isContinued: boolean): string;
  close: string;
  leaf(line: Line, page: number): string;
}

/** Parsers of HTML flatten what nests 512 elements deep. Deeper scopes stay in the last fold. */
const MAX_FOLDS = 120;
/** A new page opens this many of the folds that it starts inside. */
const REOPENED = 5;

export function* foldedPages(
  lines: Iterable<Line>,
  dialect: Dialect,
  firstPage: number,
  splitBytes = Infinity,
): Generator<Piece> {
  let [page, bytes, folds, hasLines] = [firstPage, 0, [] as Line[], false];
  const counted = (text: string): string => ((bytes += Buffer.byteLength(text)), text);
  yield page;
  yield counted(dialect.start(page));
  for (const line of lines) {
    while ((folds.at(-1)?.depth ?? -1) >= line.depth) {
      folds.pop();
      yield counted(dialect.close);
    }
    const opens = line.hasChildren && !line.isCut && folds.length < MAX_FOLDS;
    const render = (): string =>
      opens ? dialect.open(line, page, false) : dialect.leaf(line, page);
    let text = render();
    if (hasLines && splitBytes < Infinity) {
      const ending = dialect.close.repeat(folds.length + 1) + dialect.end(page, false);
      if (bytes + Buffer.byteLength(text + ending) > splitBytes) {
        yield ending.slice(dialect.close.length);
        [bytes, folds] = [0, folds.slice(-REOPENED)];
        yield ++page;
        yield counted(
          dialect.start(page) + folds.map((one) => dialect.open(one, page, true)).join(''),
        );
        text = render();
      }
    }
    yield counted(text);
    hasLines = true;
    if (opens) folds.push(line);
  }
  yield dialect.close.repeat(folds.length) + dialect.end(page, true);
}

export function escapeHtml(text: string): string {
  return showControls(text.toWellFormed()).replace(
    /[&<>"'\n]/g,
    (one) => `&#${one.charCodeAt(0)};`,
  );
}

/** `prefix` is followed by the path and `#L` with the line, unless it has `{path}` and `{line}`. */
function sourceUrl({ path, startLine }: Location, prefix: string): string {
  const encoded = path
    .toWellFormed()
    .split(/[\\/]/)
    .filter(Boolean)
    .map(encodeURIComponent)
    .join('/');
  const template = prefix.includes('{path}') ? prefix : `${prefix}{path}#L{line}`;
  return template.replaceAll('{line}', String(startLine)).replaceAll('{path}', () => encoded);
}

/** What follows a scope's name, as HTML: how it ended, its time and its place. */
export function scopeFactsHtml({ entry, isCut }: Line, linkPrefix: string | undefined): string {
  const { location, outcome } = entry;
  const ns = entry.role === 'scope' ? elapsedNs(entry) : undefined;
  const facts = [
    outcome !== 'returned' && outcome && `<em>${outcome}</em>`,
    isCut && '…',
    ns !== undefined && formatDuration(ns),
  ];
  if (entry.role === 'scope' && pointsAtSource(location)) {
    const place = escapeHtml(`${location.path}:${location.startLine}`);
    const url = linkPrefix && escapeHtml(sourceUrl(location, linkPrefix));
    facts.push(url ? `<a href="${url}">${place}</a>` : place);
  }
  const text = facts.filter(Boolean).join(' · ');
  return text && ` <small>${text}</small>`;
}

export function pageLink(options: PageOptions, page: number, title: string): string {
  return `<a href="${encodeURIComponent(options.pageName(page))}">${title}</a>`;
}
