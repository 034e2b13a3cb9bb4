// Each relative link and picture in the manual must lead to a file, and to a heading if it names one.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { CODE_BLOCK, lineAt, MANUAL_ROOT, PAGES, readPage } from '../support/manual-pages';

/** `[text](target)`, `[label]: target`, and the `src` and `href` of HTML. */
const LINK_TARGET = /(?<=\]\(|^\[[^\]]+\]: |\b(?:src|href)=")[^\s)"]+/gm;
const INLINE_CODE = /(`+).*?\1/g;
const HAS_SCHEME = /^[a-z]+:/;

/** Keeps the line breaks, so that line numbers stay right. */
const blankOut = (text) => text.replace(/./g, ' ');
const withoutCodeBlocks = (page) => readPage(page).replace(CODE_BLOCK, blankOut);

/** The anchors that GitHub and VS Code give to a page's headings. A repeated one is numbered. */
function anchorsOf(page) {
  const anchors = new Set();
  for (const heading of withoutCodeBlocks(page).match(/(?<=^#+ ).*/gm) ?? []) {
    const words = heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, '');
    const slug = words.replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

function linksOf(page) {
  const prose = withoutCodeBlocks(page).replace(INLINE_CODE, blankOut);
  return [...prose.matchAll(LINK_TARGET)]
    .map((match) => ({ page, line: lineAt(prose, match.index), target: match[0] }))
    .filter(({ target }) => !HAS_SCHEME.test(target));
}

function resolves({ page, target }) {
  const [file, anchor] = decodeURI(target).split('#');
  const linked = file ? path.join(path.dirname(page), file) : page;
  if (!existsSync(path.join(MANUAL_ROOT, linked))) return false;
  return anchor === undefined || anchorsOf(linked).has(anchor);
}

it('every relative link, anchor and picture in the manual resolves', () => {
  const links = PAGES.flatMap(linksOf);
  assert.ok(links.length > PAGES.length, `Only ${links.length} links were found.`);
  const broken = links.filter((link) => !resolves(link));
  assert.deepEqual(
    broken.map(({ page, line, target }) => `${page}:${line}: ${target}`),
    [],
  );
});

it("every path into the source that the contributors' pages name exists", () => {
  const text = readPage('docs/architecture.md') + readPage('docs/development.md');
  const paths = text.match(/(?<=`)(src|webview|test|scripts|bench)\/[^`]*(?=`)/g);
  // A row of "Where a change belongs" has a folder, and then a file in that folder.
  const entryFiles = [...text.matchAll(/`(\S+\/)` +\| `(\S+)`/g)].map(
    ([, folder, file]) => folder + file,
  );
  assert.ok(paths.length > 0 && entryFiles.length > 0);
  const missing = [...paths, ...entryFiles].filter(
    (file) => !existsSync(path.join(MANUAL_ROOT, file)),
  );
  assert.deepEqual(missing, []);
});
