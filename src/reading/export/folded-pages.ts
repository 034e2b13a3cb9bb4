// Markdown and HTML both show an entry with children as a fold, which is a `<details>` element.
// This module nests the folds and splits the result into pages, for either format.
import type { Line } from '../analysis/lines';

/** A piece of an export's text, or a switch to another page. */
export type ExportPiece = string | PageSwitch;

/** The text that follows belongs to this page. Page 0 is the file that the user named. */
export interface PageSwitch {
  page: number;
}

export interface PageOptions {
  /** Split into pages of about this many bytes. */
  splitBytes?: number;
  /** The file name of a page. */
  pageName(page: number): string;
  /** Turns locations into links. See `sourceUrl`. */
  linkPrefix?: string;
  /** Show the stack of every error, and not only of an uncaught one. */
  stacks?: boolean;
}

/** The markup that differs between the formats. */
export interface FoldMarkup {
  pageStart(page: number): string;
  /** Ends a page that another one follows. */
  pageEnd(page: number): string;
  lastPageEnd: string;
  foldStart(line: Line, page: number): string;
  /** Opens a fold again on a new page that starts inside it. */
  foldContinuation(line: Line): string;
  foldEnd: string;
  leaf(line: Line, page: number): string;
}

/** HTML parsers flatten what nests 512 elements deep. Deeper entries stay in the innermost fold. */
const MAX_FOLD_DEPTH = 120;
/** A page that starts inside folds opens this many of the innermost ones again. */
const MAX_CONTINUED_FOLDS = 5;

export function* foldedPages(
  lines: Iterable<Line>,
  markup: FoldMarkup,
  firstPage: number,
  splitBytes = Infinity,
): Generator<ExportPiece> {
  let page = firstPage;
  let pageBytes = 0;
  let openFolds: Line[] = [];
  let isFirstLine = true;
  const counted = (text: string): string => {
    pageBytes += Buffer.byteLength(text);
    return text;
  };
  const closeOpenFolds = (): string => markup.foldEnd.repeat(openFolds.length);
  /** Leaves room to end the page, and to close a fold that `text` may open. */
  const fitsOnPage = (text: string): boolean => {
    const ending = markup.foldEnd + closeOpenFolds() + markup.pageEnd(page);
    return pageBytes + Buffer.byteLength(text + ending) <= splitBytes;
  };

  yield { page };
  yield counted(markup.pageStart(page));
  for (const line of lines) {
    while ((openFolds.at(-1)?.depth ?? -1) >= line.depth) {
      openFolds.pop();
      yield counted(markup.foldEnd);
    }
    const isFold = line.hasChildren && !line.isCut && openFolds.length < MAX_FOLD_DEPTH;
    const render = (): string => (isFold ? markup.foldStart(line, page) : markup.leaf(line, page));
    let text = render();
    if (splitBytes < Infinity && !isFirstLine && !fitsOnPage(text)) {
      yield closeOpenFolds() + markup.pageEnd(page);
      page++;
      pageBytes = 0;
      openFolds = openFolds.slice(-MAX_CONTINUED_FOLDS);
      const continuations = openFolds.map((fold) => markup.foldContinuation(fold));
      yield { page };
      yield counted(markup.pageStart(page) + continuations.join(''));
      // The markup may take note of which page a line is on, so it must see the new one.
      text = render();
    }
    yield counted(text);
    isFirstLine = false;
    if (isFold) openFolds.push(line);
  }
  yield closeOpenFolds() + markup.lastPageEnd;
}
