/** Whole nanoseconds, or two decimals of a larger unit, as ppx_minidebug's viewer prints them. */
export function formatDuration(ns: number): string {
  if (ns < 1e3) return `${ns}ns`;
  if (ns < 1e6) return `${(ns / 1e3).toFixed(2)}μs`;
  if (ns < 1e9) return `${(ns / 1e6).toFixed(2)}ms`;
  return `${(ns / 1e9).toFixed(2)}s`;
}

const UNITS = [
  { name: 's', ns: 1e9 },
  { name: 'ms', ns: 1e6 },
  { name: 'μs', ns: 1e3 },
];

/** A duration rounded to two or three figures, such as `3.1 ms` or `250 μs`. */
export function roundDuration(ns: number): string {
  const unit = UNITS.find((candidate) => ns >= candidate.ns);
  if (!unit) return `${ns.toFixed(0)} ns`;
  const amount = ns / unit.ns;
  return `${amount.toFixed(amount < 10 ? 1 : 0)} ${unit.name}`;
}

/** A time since the start of the run. It always has microseconds, since entries lie that close. */
export function formatTimestamp(ns: number): string {
  return `${(ns / 1e9).toFixed(6)}s`;
}

export function elapsedNs(span: { startNs?: number; endNs?: number }): number | undefined {
  return span.startNs === undefined || span.endNs === undefined
    ? undefined
    : span.endNs - span.startNs;
}

/** It has both of Unicode's letters for micro. */
const NS_PER_UNIT: Record<string, number> = { ns: 1, us: 1e3, µs: 1e3, μs: 1e3, ms: 1e6, s: 1e9 };

/** Reads `5ms`, `1.5 s` and the like. A bare number is in milliseconds. */
export function parseDurationNs(text: string): number | undefined {
  const [, amount, unit] = /^[>\s]*(\d*\.?\d+)\s*(ns|[uµμ]s|ms|s)?\s*$/.exec(text) ?? [];
  return amount === undefined ? undefined : Number(amount) * NS_PER_UNIT[unit ?? 'ms']!;
}
