// Paints the flame graph and its minimap. Every length here is in CSS pixels.
import type { Bar, Flame } from '../../src/common/model/protocol';
import { startPainting, type Brush } from '../canvas';
import { slotsIn } from '../search/search-slots';
import { AXIS_CSS_PX, BAR_CSS_PX, ticks, xOf, yOf, type TimeSpan, type Viewport } from './viewport';

/** A narrower bar gets no label. */
const MIN_TEXT_CSS_PX = 24;
const TICK_GAP_CSS_PX = 90;
const SCROLL_THUMB_CSS_PX = { width: 4, minHeight: 8 };
const MIN_MINIMAP_ROWS = 6;
/** The style sheet defines `--flame-0` and so on. */
const PALETTE_SIZE = 5;
const UNITS = [
  [1e9, 's'],
  [1e6, 'ms'],
  [1e3, 'μs'],
  [1, 'ns'],
] as const;

function setFill({ context, colour }: Brush, bar: Bar, isSearching: boolean): void {
  context.fillStyle = colour(colourNameOf(bar, isSearching));
  context.globalAlpha = bar.matches || bar.threw ? 0.55 : 0.35;
}

/** During a search, only the matches have a colour. Otherwise, equal names have equal colours. */
function colourNameOf(bar: Bar, isSearching: boolean): string {
  if (bar.matches) return `search-${slotsIn(bar.matches)[0]}`;
  if (isSearching) return 'flame-quiet';
  if (bar.threw) return 'flame-threw';
  let hash = 0;
  for (let i = 0; i < bar.name.length; i++) hash = (hash * 31 + bar.name.charCodeAt(i)) % 997;
  return `flame-${hash % PALETTE_SIZE}`;
}

export function paintFlame(
  canvas: HTMLCanvasElement,
  viewport: Viewport,
  flame: Flame,
  isSearching: boolean,
): void {
  const brush = startPainting(canvas, viewport);
  const { context, colour } = brush;
  paintAxis(brush, viewport);
  context.beginPath();
  context.rect(0, AXIS_CSS_PX, viewport.widthCssPx, viewport.heightCssPx);
  context.clip();
  for (const bar of flame.bars) paintBar(brush, viewport, bar, isSearching);
  context.fillStyle = colour('vscode-descriptionForeground');
  const laneBorders = flame.laneRows.slice(1, -1);
  for (const row of laneBorders) {
    context.fillRect(0, yOf(viewport, row) - 1, viewport.widthCssPx, 0.5);
  }
  paintScrollThumb(brush, viewport, flame.laneRows.at(-1)!);
}

function paintScrollThumb({ context, colour }: Brush, viewport: Viewport, rowCount: number): void {
  const trackCssPx = viewport.heightCssPx - AXIS_CSS_PX;
  const shareInView = trackCssPx / (rowCount * BAR_CSS_PX);
  if (shareInView >= 1) return;
  const { width, minHeight } = SCROLL_THUMB_CSS_PX;
  const top = AXIS_CSS_PX + (trackCssPx * viewport.topRow) / rowCount;
  const height = Math.max(minHeight, trackCssPx * shareInView);
  context.fillStyle = colour('vscode-scrollbarSlider-activeBackground');
  context.fillRect(viewport.widthCssPx - width, top, width, height);
}

function paintBar(brush: Brush, viewport: Viewport, bar: Bar, isSearching: boolean): void {
  const { context, colour } = brush;
  // A bar is cut just outside the canvas, so that its label stays in view and its outline does not.
  const left = Math.max(-2, xOf(viewport, bar.fromNs));
  const right = Math.min(viewport.widthCssPx + 2, xOf(viewport, bar.toNs));
  const top = yOf(viewport, bar.row);
  const height = BAR_CSS_PX - 1;
  if (right < left || top + height < 0 || top > viewport.heightCssPx) return;
  const width = Math.max(1, right - left - 1);
  setFill(brush, bar, isSearching);
  context.fillRect(left, top, width, height);
  context.globalAlpha = 1;

  // A stripe along the bottom for each search that has a match under the bar.
  if (bar.paths) {
    slotsIn(bar.paths).forEach((slot, i) => {
      context.fillStyle = colour(`search-${slot}`);
      context.fillRect(left, top + height - 2 * (i + 1), width, 2);
    });
  }
  // Only high-contrast themes define `contrastBorder`.
  const outline = bar.isSelected ? colour('vscode-focusBorder') : colour('vscode-contrastBorder');
  if (outline) {
    context.strokeStyle = outline;
    context.lineWidth = bar.isSelected ? 2 : 1;
    context.strokeRect(left + 0.5, top + 0.5, Math.max(1, width - 1), height - 1);
  }
  if (width < MIN_TEXT_CSS_PX) return;
  const label = bar.count > 1 ? `${bar.name} ×${bar.count.toLocaleString()}` : bar.name;
  context.fillStyle = colour('vscode-editor-foreground');
  context.fillText(cutToFit(context, label, width - 8), left + 4, top + height / 2 + 1, width - 6);
}

/** Takes all characters to be equally wide, so that the text is measured only once. */
function cutToFit(context: CanvasRenderingContext2D, text: string, widthCssPx: number): string {
  const fitting = Math.floor((text.length * widthCssPx) / context.measureText(text).width);
  return fitting >= text.length ? text : `${text.slice(0, Math.max(0, fitting - 1))}…`;
}

function paintAxis({ context, colour }: Brush, viewport: Viewport): void {
  const { stepNs, times } = ticks(viewport, TICK_GAP_CSS_PX);
  const [unitNs, unit] = UNITS.find(([ns]) => ns <= viewport.span[1]) ?? UNITS[3];
  const decimals = Math.min(9, Math.max(0, Math.ceil(Math.log10(unitNs / stepNs))));
  for (const ns of times) {
    const x = Math.round(xOf(viewport, ns));
    context.fillStyle = colour('vscode-panel-border');
    context.fillRect(x, 0, 1, AXIS_CSS_PX);
    context.fillStyle = colour('vscode-descriptionForeground');
    context.fillText((ns / unitNs).toFixed(decimals) + unit, x + 4, AXIS_CSS_PX / 2);
  }
}

/** Paints the whole trace small, and shades what is outside the time `inView`. */
export function paintMinimap(
  canvas: HTMLCanvasElement,
  viewport: Viewport,
  flame: Flame,
  inView: TimeSpan,
  isSearching: boolean,
): void {
  const brush = startPainting(canvas, viewport);
  const { context, colour } = brush;
  const rowCount = flame.bars.reduce((most, { row }) => Math.max(most, row + 1), MIN_MINIMAP_ROWS);
  const rowCssPx = viewport.heightCssPx / rowCount;
  for (const bar of flame.bars) {
    const left = xOf(viewport, bar.fromNs);
    setFill(brush, bar, isSearching);
    context.globalAlpha *= 1.6;
    context.fillRect(
      left,
      bar.row * rowCssPx,
      Math.max(1, xOf(viewport, bar.toNs) - left),
      rowCssPx,
    );
  }
  const left = xOf(viewport, inView[0]);
  const right = xOf(viewport, inView[1]);
  context.globalAlpha = 0.6;
  context.fillStyle = colour('vscode-editor-background');
  context.fillRect(0, 0, left, viewport.heightCssPx);
  context.fillRect(right, 0, viewport.widthCssPx, viewport.heightCssPx);
  context.globalAlpha = 1;
  context.strokeStyle = colour('vscode-focusBorder');
  if (right - left < viewport.widthCssPx)
    context.strokeRect(left, 0.5, Math.max(1, right - left), viewport.heightCssPx - 1);
}
