/** Whole nanoseconds, or two decimals of a larger unit, as ppx_minidebug's viewer prints them. */
export function formatDuration(ns: number): string {
  if (ns < 1e3) return `${ns}ns`;
  if (ns < 1e6) return `${(ns / 1e3).toFixed(2)}μs`;
  if (ns < 1e9) return `${(ns / 1e6).toFixed(2)}ms`;
  return `${(ns / 1e9).toFixed(2)}s`;
}

export function elapsedNs(span: { startNs?: number; endNs?: number }): number | undefined {
  return span.startNs === undefined || span.endNs === undefined
    ? undefined
    : span.endNs - span.startNs;
}
