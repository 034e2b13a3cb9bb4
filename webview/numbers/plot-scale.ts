// The scales of a plot's axes. Nothing here needs the DOM.

export interface Scale {
  /**
   * From 0 at the low end to 1 at the high end. It is NaN for a value that the scale cannot show.
   */
  share(value: number): number;
  ticks: number[];
}

/** Rounds up to 1, 2 or 5 times a power of ten. */
export function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
}

export function linearScale(low: number, high: number, tickCount: number, minStep = 0): Scale {
  // A constant is drawn in the middle of a small range.
  const pad = low === high ? Math.abs(low) / 10 || 1 : 0;
  const from = low - pad;
  const to = high + pad;
  // Halved, so that the span between two huge numbers is finite.
  const half = to / 2 - from / 2;
  const step = roundStep(Math.max(minStep, (half / tickCount) * 2));
  const first = Math.ceil(from / step);
  const length = Math.min(50, Math.floor(to / step) - first + 1);
  return {
    share: (value) => (value / 2 - from / 2) / half,
    ticks: Array.from({ length }, (_, i) => (first + i) * step),
  };
}

/** `low` must be above 0. */
export function logScale(low: number, high: number, tickCount: number): Scale {
  // A range too narrow to hold two powers of ten gets linear ticks.
  const powers = linearScale(Math.log10(low), Math.log10(high), tickCount, 1);
  const ticks =
    powers.ticks.length > 1
      ? powers.ticks.map((power) => 10 ** power)
      : linearScale(low, high, tickCount).ticks;
  return { share: (value) => (value > 0 ? powers.share(Math.log10(value)) : NaN), ticks };
}
