import { Project } from '../test/support/project';
import { median } from './report.mjs';

/** Loaded first, it has a process tell its peak memory as it exits. */
const PEAK = new Project().write(
  'peak.cjs',
  "process.on('exit', () => require('fs').writeSync(3, String(process.resourceUsage().maxRSS)));",
);

export function msFor(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median of each. They take turns, so that a busy moment falls on all alike. */
export function medians(rounds, ...works) {
  const all = Array.from({ length: rounds }, () => works.map((work) => work()));
  return works.map((_, i) => median(all.map((round) => round[i])));
}

/** Runs Node to its end, with its output thrown away. */
export function timed(project, args, { withPeak = false, allows = [0] } = {}) {
  const stdio = ['ignore', 'ignore', 'pipe', 'pipe'];
  let result;
  const ms = msFor(
    () =>
      (result = project.node([...(withPeak ? ['-r', PEAK] : []), ...args], { stdio, timeout: 0 })),
  );
  if (!allows.includes(result.status)) throw new Error(`node ${args.join(' ')}: ${result.stderr}`);
  return { ms, mb: Number(result.output[3]) / 1024 };
}
