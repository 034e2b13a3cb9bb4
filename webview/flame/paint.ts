import type { Bar, Flame } from '../../src/common/model/protocol';
import { brushFor, type Brush } from '../canvas';
import { searchesIn } from '../tree/tree-row';
import { AXIS_CSS_PX, BAR_CSS_PX, ticks, xOf, yOf, type TimeSpan, type Viewport } from './viewport';

const MIN_TEXT_CSS_PX = 24;
const UNITS = [
  [1e9, 's'],
  [1e6, 'ms'],
  [1e3, 'μs'],
  [1, 'ns'],
] as const;

/** While there is a search, only its colours are used, so that they stand out. */
function setFill({ context, colour }: Brush, bar: Bar, isSearching: boolean): void {
  let hash = 0;
  for (let i = 0; i < bar.name.length; i++) hash = (hash * 31 + bar.name.charCodeAt(i)) % 997;
  const own = isSearching ? 'flame-quiet' : bar.threw ? 'flame-threw' : `flame-${hash % 5}`;
  context.fillStyle = colour(bar.matches ? `search-${searchesIn(bar.matches)[0]}` : own);
  context.globalAlpha = bar.matches || bar.threw ? 0.55 : 0.35;
}

export function paintFlame(
  canvas: HTMLCanvasElement,
  viewport: Viewport,
  flame: Flame,
  isSearching: boolean,
): void {
  const brush = brushFor(canvas, viewport);
  const { context, colour } = brush;
  paintAxis(brush, viewport);
  context.beginPath();
  context.rect(0, AXIS_CSS_PX, viewport.widthCssPx, viewport.heightCssPx);
  context.clip();
  for (const bar of flame.bars) paintBar(brush, viewport, bar, isSearching);
  context.fillStyle = colour('vscode-descriptionForeground');
  for (const row of flame.laneRows.slice(1, -1))
    context.fillRect(0, yOf(viewport, row) - 1, viewport.widthCssPx, 0.5);

  const [rows, heightCssPx] = [flame.laneRows.at(-1)!, viewport.heightCssPx - AXIS_CSS_PX];
  if (rows * BAR_CSS_PX <= heightCssPx) return;
  const thumbTop = AXIS_CSS_PX + (heightCssPx * viewport.topRow) / rows;
  context.fillStyle = colour('vscode-scrollbarSlider-activeBackground');
  context.fillRect(
    viewport.widthCssPx - 4,
    thumbTop,
    4,
    Math.max(8, heightCssPx ** 2 / (rows * BAR_CSS_PX)),
  );
}

function paintBar(brush: Brush, viewport: Viewport, bar: Bar, isSearching: boolean): void {
  const { context, colour } = brush;
  const [left, right] = [
    Math.max(-2, xOf(viewport, bar.fromNs)),
    Math.min(viewport.widthCssPx + 2, xOf(viewport, bar.toNs)),
  ];
  const [top, height] = [yOf(viewport, bar.row), BAR_CSS_PX - 1];
  if (right < left || top + height < 0 || top > viewport.heightCssPx) return;
  const width = Math.max(1, right - left - 1);
  setFill(brush, bar, isSearching);
  context.fillRect(left, top, width, height);
  context.globalAlpha = 1;
  if (bar.paths) {
    searchesIn(bar.paths).forEach((slot, i) => {
      context.fillStyle = colour(`search-${slot}`);
      context.fillRect(left, top + height - 2 * (i + 1), width, 2);
    });
  }
  const outline = bar.isSelected ? colour('vscode-focusBorder') : colour('vscode-contrastBorder');
  if (outline) {
    context.strokeStyle = outline;
    context.lineWidth = bar.isSelected ? 2 : 1;
    context.strokeRect(left + 0.5, top + 0.5, Math.max(1, width - 1), height - 1);
  }
  if (width < MIN_TEXT_CSS_PX) return;
  const text = bar.count > 1 ? `${bar.name} ×${bar.count.toLocaleString()}` : bar.name;
  const fits = Math.floor((text.length * (width - 8)) / context.measureText(text).width);
  context.fillStyle = colour('vscode-editor-foreground');
  context.fillText(
    fits >= text.length ? text : `${text.slice(0, Math.max(0, fits - 1))}…`,
    left + 4,
    top + height / 2 + 1,
    width - 6,
  );
}

function paintAxis({ context, colour }: Brush, viewport: Viewport): void {
  const { stepNs, times } = ticks(viewport, 90);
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

/** The whole trace, with all but `inView` shaded. */
export function paintMinimap(
  canvas: HTMLCanvasElement,
  viewport: Viewport,
  flame: Flame,
  inView: TimeSpan,
  isSearching: boolean,
): void {
  const brush = brushFor(canvas, viewport);
  const { context, colour } = brush;
  const rowCssPx =
    viewport.heightCssPx / flame.bars.reduce((rows, { row }) => Math.max(rows, row + 1), 6);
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
  const [left, right] = [xOf(viewport, inView[0]), xOf(viewport, inView[1])];
  context.globalAlpha = 0.6;
  context.fillStyle = colour('vscode-editor-background');
  context.fillRect(0, 0, left, viewport.heightCssPx);
  context.fillRect(right, 0, viewport.widthCssPx, viewport.heightCssPx);
  context.globalAlpha = 1;
  context.strokeStyle = colour('vscode-focusBorder');
  if (right - left < viewport.widthCssPx)
    context.strokeRect(left, 0.5, Math.max(1, right - left), viewport.heightCssPx - 1);
}
