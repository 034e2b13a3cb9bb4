// Draws the table of contents and the flame graph at the top of an HTML export.
import { formatDuration } from '../../common/model/duration';
import type { ScopeId } from '../../common/model/ids';
import { oneLine } from '../analysis/one-line';
import { escapeHtml } from './html-fragments';
import type { Overview, OverviewBar } from './overview';

export const FLAME_ROW_PX = 18;
const MAX_TITLE_LENGTH = 100;

// Red is kept for the scopes that threw. The others get a hue from their name, away from red.
const THREW_HUE = 0;
const FIRST_NAME_HUE = 40;
const NAME_HUE_COUNT = 260;

/** `hrefOf` gives the address of a scope's element in the tree. */
export function overviewHtml(overview: Overview, hrefOf: (scope: ScopeId) => string): string {
  const { contents, hasMoreContents, flame } = overview;
  const items = contents.map(({ scope, title, depth }) => {
    const link = `<a href="${hrefOf(scope)}">${escapeHtml(oneLine(title, MAX_TITLE_LENGTH))}</a>`;
    return `<li${depth > 0 ? ' class="inner"' : ''}>${link}</li>\n`;
  });
  if (hasMoreContents) items.push('<li>…</li>');
  const nav = `<nav><h2>Contents</h2>\n<ul>\n${items.join('')}</ul></nav>\n`;
  if (flame.bars.length === 0) return nav;

  const bars = flame.bars.map((bar) => barHtml(bar, hrefOf(bar.scope))).join('');
  const heightPx = flame.rowCount * FLAME_ROW_PX;
  return `${nav}<h2>Flame graph</h2>\n<div class="flame" style="height:${heightPx}px">\n${bars}</div>\n`;
}

function barHtml(bar: OverviewBar, href: string): string {
  const style = [
    `left:${percent(bar.leftShare)}`,
    `width:${percent(bar.widthShare)}`,
    `top:${bar.row * FLAME_ROW_PX}px`,
    `background:hsl(${bar.threw ? THREW_HUE : hueOf(bar.name)} 60% 50%/.4)`,
  ].join(';');
  const name = escapeHtml(bar.name);
  const tooltip = `${name} ${formatDuration(bar.durationNs)}`;
  return `<a href="${href}" style="${style}" title="${tooltip}">${name}</a>\n`;
}

function percent(share: number): string {
  return `${(100 * share).toFixed(3)}%`;
}

function hueOf(name: string): number {
  let hash = 0;
  for (const character of name) hash = (hash * 31 + character.charCodeAt(0)) % NAME_HUE_COUNT;
  return FIRST_NAME_HUE + hash;
}
