// Small pieces of HTML that both the HTML and the Markdown export use.
import { elapsedNs, formatDuration } from '../../common/model/duration';
import { frameText } from '../../common/model/entry-text';
import { pointsAtSource, type Location } from '../../common/model/location';
import { showControls } from '../../common/model/text';
import type { Line } from '../analysis/lines';
import type { PageOptions } from './folded-pages';
import { shownStackOf } from './text-tree';

/** Not `/a.ts`, `C:\a.ts` or `node:fs`. */
const RELATIVE_PATH = /^(?![\\/]|\w+:)./;

/** Line feeds are escaped too, because in Markdown a blank line ends a block of HTML. */
export function escapeHtml(text: string): string {
  return showControls(text.toWellFormed()).replace(
    /[&<>"'\n]/g,
    (character) => `&#${character.charCodeAt(0)};`,
  );
}

export function pageLink(options: PageOptions, page: number, title: string): string {
  return `<a href="${encodeURIComponent(options.pageName(page))}">${title}</a>`;
}

/** The small print after a scope's name: how it ended, its duration and its location. */
export function scopeDetailsHtml({ entry, isCut }: Line, linkPrefix: string | undefined): string {
  const { location, outcome } = entry;
  const details: string[] = [];
  if (outcome && outcome !== 'returned') details.push(`<em>${outcome}</em>`);
  if (isCut) details.push('…');
  if (entry.role === 'scope') {
    const durationNs = elapsedNs(entry);
    if (durationNs !== undefined) details.push(formatDuration(durationNs));
    if (pointsAtSource(location)) details.push(locationHtml(location, linkPrefix));
  }
  return details.length > 0 ? ` <small>${details.join(' · ')}</small>` : '';
}

/** A line for each frame. Only a frame in the project, whose path is relative, is a link. */
export function stackHtml({ entry }: Line, { stacks, linkPrefix }: PageOptions): string {
  const frames = shownStackOf(entry, { stacks }).map((frame) => {
    const text = escapeHtml(frameText(frame));
    if (!linkPrefix || !RELATIVE_PATH.test(frame.path)) return text;
    const url = sourceUrl({ path: frame.path, startLine: frame.line }, linkPrefix);
    return `<a href="${escapeHtml(url)}">${text}</a>`;
  });
  return frames.map((frame) => `<br><small>${frame}</small>`).join('');
}

function locationHtml(location: Location, linkPrefix: string | undefined): string {
  const text = escapeHtml(`${location.path}:${location.startLine}`);
  if (!linkPrefix) return text;
  return `<a href="${escapeHtml(sourceUrl(location, linkPrefix))}">${text}</a>`;
}

/**
 * A prefix that contains `{path}` is a template, which may also contain `{line}`. Any other prefix
 * gets the path and the line appended in GitHub's way: `src/shop.ts#L14`.
 */
function sourceUrl(
  { path, startLine }: Pick<Location, 'path' | 'startLine'>,
  prefix: string,
): string {
  const segments = path.toWellFormed().split(/[\\/]/).filter(Boolean);
  const encodedPath = segments.map(encodeURIComponent).join('/');
  const template = prefix.includes('{path}') ? prefix : `${prefix}{path}#L{line}`;
  return template.replaceAll('{line}', String(startLine)).replaceAll('{path}', () => encodedPath);
}
