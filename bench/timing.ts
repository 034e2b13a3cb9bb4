import { Project } from '../test/support/project';
import { median } from './report.mjs';

/** A preload that makes a process write its peak memory to file descriptor 3 as it exits. */
const PEAK = new Project().write(
  'peak.cjs',
  "process.on('exit', () => require('fs').writeSync(3, String(process.resourceUsage().maxRSS)));",
);

/** The median result of each function. They take turns, so that a busy moment affects all alike. */
export function medians(rounds, ...works) {
  const all = Array.from({ length: rounds }, () => works.map((work) => work()));
  return works.map((_, i) => median(all.map((round) => round[i])));
}

/** Runs Node to its end with its output thrown away, and returns its time and peak memory. */
export function timed(project, args, { withPeak = false, exitCodes = [0] } = {}) {
  const stdio = ['ignore', 'ignore', 'pipe', 'pipe'];
  const preload = withPeak ? ['-r', PEAK] : [];
  const start = performance.now();
  const result = project.node([...preload, ...args], { stdio, timeout: 0 });
  const ms = performance.now() - start;
  if (!exitCodes.includes(result.status))
    throw new Error(`node ${args.join(' ')}: ${result.stderr}`);
  return { ms, mb: Number(result.output[3]) / 1024 };
}
