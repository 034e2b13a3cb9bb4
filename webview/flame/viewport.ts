// The flame graph's geometry: converting between times and pixels, and finding the bar at a point.
// Nothing here needs the DOM.
import type { Bar } from '../../src/common/model/protocol';
import { roundStep } from '../numbers/plot-scale';

export type TimeSpan = [fromNs: number, toNs: number];

export const BAR_CSS_PX = 18;
export const AXIS_CSS_PX = 18;
const MIN_SPAN_NS = 100;
/** The pointer may miss a bar by this much, so that a very narrow bar can still be picked. */
const TOLERANCE_CSS_PX = 2;

export interface Viewport {
  span: TimeSpan;
  topRow: number;
  widthCssPx: number;
  heightCssPx: number;
}

export function xOf({ span: [fromNs, toNs], widthCssPx }: Viewport, ns: number): number {
  return ((ns - fromNs) / (toNs - fromNs)) * widthCssPx;
}

export function nsAt({ span: [fromNs, toNs], widthCssPx }: Viewport, xCssPx: number): number {
  return fromNs + (xCssPx / widthCssPx) * (toNs - fromNs);
}

export function yOf({ topRow }: Viewport, row: number): number {
  return AXIS_CSS_PX + (row - topRow) * BAR_CSS_PX;
}

/** Moves a span so that it lies inside `extent`. Returns `null` if it covers all of `extent`. */
export function clamped([fromNs, toNs]: TimeSpan, extent: TimeSpan): TimeSpan | null {
  const ns = Math.max(MIN_SPAN_NS, toNs - fromNs);
  if (ns >= extent[1] - extent[0]) return null;
  const start = Math.min(Math.max(fromNs, extent[0]), extent[1] - ns);
  return [start, start + ns];
}

/** Zooms so that `atNs` keeps its place on the screen. A factor below 1 zooms in. */
export function zoomed([fromNs, toNs]: TimeSpan, atNs: number, factor: number): TimeSpan {
  const scale = Math.max(factor, MIN_SPAN_NS / (toNs - fromNs));
  return [atNs - (atNs - fromNs) * scale, atNs + (toNs - atNs) * scale];
}

/** Moves a span later by a share of its own length. */
export function shifted([fromNs, toNs]: TimeSpan, share: number): TimeSpan {
  return [fromNs + share * (toNs - fromNs), toNs + share * (toNs - fromNs)];
}

/** Round times for the axis, about `gapCssPx` apart. */
export function ticks(
  { span: [fromNs, toNs], widthCssPx }: Viewport,
  gapCssPx: number,
): { stepNs: number; times: number[] } {
  const stepNs = roundStep(Math.max(1, ((toNs - fromNs) * gapCssPx) / widthCssPx));
  const first = Math.ceil(fromNs / stepNs);
  const length = Math.min(100, Math.floor(toNs / stepNs) - first + 1);
  return { stepNs, times: Array.from({ length }, (_, i) => (first + i) * stepNs) };
}

export function barAt(
  viewport: Viewport,
  bars: Bar[],
  xCssPx: number,
  yCssPx: number,
): Bar | undefined {
  if (yCssPx < AXIS_CSS_PX) return undefined;
  const row = Math.floor(viewport.topRow + (yCssPx - AXIS_CSS_PX) / BAR_CSS_PX);
  const within = (toleranceCssPx: number): Bar | undefined =>
    bars.find(
      (bar) =>
        bar.row === row &&
        xOf(viewport, bar.fromNs) - toleranceCssPx <= xCssPx &&
        xCssPx <= xOf(viewport, bar.toNs) + toleranceCssPx,
    );
  return within(0) ?? within(TOLERANCE_CSS_PX);
}
