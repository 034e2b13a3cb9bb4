/** Whole nanoseconds, or two decimals of a larger unit, as ppx_minidebug's viewer prints them. */
export function formatDuration(ns: number): string {
  if (ns < 1e3) return `${ns}ns`;
  if (ns < 1e6) return `${(ns / 1e3).toFixed(2)}μs`;
  if (ns < 1e9) return `${(ns / 1e6).toFixed(2)}ms`;
  return `${(ns / 1e9).toFixed(2)}s`;
}

/** To two or three figures, as in `3.1 ms`. */
export function roundDuration(ns: number): string {
  const [unitNs, unit] =
    ns >= 1e9 ? [1e9, 's'] : ns >= 1e6 ? [1e6, 'ms'] : ns >= 1e3 ? [1e3, 'μs'] : [1, 'ns'];
  return `${(ns / unitNs).toFixed(ns < 10 * unitNs && unitNs > 1 ? 1 : 0)} ${unit}`;
}

/** To the microsecond however late it is, since neighbouring entries lie that close. */
export function formatTimestamp(ns: number): string {
  return `${(ns / 1e9).toFixed(6)}s`;
}

export function elapsedNs(span: { startNs?: number; endNs?: number }): number | undefined {
  return span.startNs === undefined || span.endNs === undefined
    ? undefined
    : span.endNs - span.startNs;
}

const NS_PER_UNIT: Record<string, number> = { ns: 1, us: 1e3, µs: 1e3, μs: 1e3, ms: 1e6, s: 1e9 };

/** Reads `5ms`, `1.5 s` and the like. A bare number is in milliseconds. */
export function parseDurationNs(text: string): number | undefined {
  const [, amount, unit] = /^[>\s]*(\d*\.?\d+)\s*(ns|[uµμ]s|ms|s)?\s*$/.exec(text) ?? [];
  return amount === undefined ? undefined : Number(amount) * NS_PER_UNIT[unit ?? 'ms']!;
}
