// Between time and pixels. Needs no DOM.
import type { Bar } from '../../src/common/model/protocol';
import { roundStep } from '../numbers/plot-scale';

export type TimeSpan = [fromNs: number, toNs: number];

export const BAR_CSS_PX = 18;
export const AXIS_CSS_PX = 18;
const MIN_SPAN_NS = 100;
/** A bar narrower than this can still be pointed at. */
const REACH_CSS_PX = 2;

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

/** Moves and, if need be, shrinks a span to lie in `extent`. Null stands for all of it. */
export function clamped([fromNs, toNs]: TimeSpan, extent: TimeSpan): TimeSpan | null {
  const ns = Math.max(MIN_SPAN_NS, toNs - fromNs);
  if (ns >= extent[1] - extent[0]) return null;
  const start = Math.min(Math.max(fromNs, extent[0]), extent[1] - ns);
  return [start, start + ns];
}

/** `atNs` stays where it is. A factor below 1 zooms in. */
export function zoomed([fromNs, toNs]: TimeSpan, atNs: number, factor: number): TimeSpan {
  const scale = Math.max(factor, MIN_SPAN_NS / (toNs - fromNs));
  return [atNs - (atNs - fromNs) * scale, atNs + (toNs - atNs) * scale];
}

export function shifted([fromNs, toNs]: TimeSpan, share: number): TimeSpan {
  return [fromNs + share * (toNs - fromNs), toNs + share * (toNs - fromNs)];
}

/** Round times, about `gapCssPx` apart. */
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
  const within = (reach: number): Bar | undefined =>
    bars.find(
      (bar) =>
        bar.row === row &&
        xOf(viewport, bar.fromNs) - reach <= xCssPx &&
        xCssPx <= xOf(viewport, bar.toNs) + reach,
    );
  return within(0) ?? within(REACH_CSS_PX);
}
