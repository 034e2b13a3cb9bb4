// V8 counts coverage by offsets in the code that it ran. The runner maps those through the source
// map of the code that it made, so they are taken back to that code, and ours are left out.
import type * as Inspector from 'node:inspector';
import { normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import { positionBefore, type Shift } from '../../model/shifts';

type Coverage = Inspector.Profiler.ScriptCoverage;
type Range = Inspector.Profiler.CoverageRange;
type Callback = (error: Error | null, reply?: { result?: Coverage[] }) => void;

export interface ShiftedScript {
  shifts: Shift[];
  /** The length of the wrapper before the code that `shifts` count in. */
  offset: number;
  /** As it was before, with the wrapper. */
  code: string;
}

const scripts = new Map<string, ShiftedScript>();

export function noteCoverageShifts(path: string, script: ShiftedScript | undefined): void {
  if (script) scripts.set(path, script);
  else scripts.delete(path);
}

/** Call before the runner loads `node:inspector/promises`, which keeps the method that it finds. */
export function hookCoverage(): void {
  if (!process.features.inspector) return;
  const { prototype } = (module.require('node:inspector') as typeof Inspector).Session;
  const post = Reflect.get(prototype, 'post') as (...args: unknown[]) => void;
  prototype.post = function (method: string, ...rest: unknown[]): void {
    const callback = rest.at(-1) as Callback;
    if (method === 'Profiler.takePreciseCoverage' && typeof callback === 'function') {
      const corrected: Callback = (error, reply) =>
        callback(error, reply?.result ? { ...reply, result: reply.result.map(correct) } : reply);
      rest[rest.length - 1] = corrected;
    }
    post.call(this, method, ...rest);
  };
}

function correct(coverage: Coverage): Coverage {
  const { url } = coverage;
  const script = scripts.get(url.startsWith('file:') ? fileURLToPath(url) : normalize(url));
  return script ? withoutTraceCode(coverage, script) : coverage;
}

export function withoutTraceCode(coverage: Coverage, script: ShiftedScript): Coverage {
  const { shifts, offset, code } = script;
  const before = (position: number): number =>
    position <= offset ? position : offset + positionBefore(shifts, position - offset);
  const moved = ({ startOffset, endOffset, count }: Range): Range => ({
    startOffset: before(startOffset),
    endOffset: before(endOffset),
    count,
  });
  // Our code after a `return` makes a range of its own, around nothing but the closing brace.
  const hasCode = ({ startOffset, endOffset }: Range): boolean =>
    /[^\s;}]/.test(code.slice(startOffset, endOffset));
  const functions = coverage.functions
    .map((fn) => ({ ...fn, ranges: fn.ranges.map(moved) }))
    .filter(({ ranges }) => hasCode(ranges[0]!))
    .map((fn) => ({ ...fn, ranges: fn.ranges.filter(hasCode) }));
  return { ...coverage, functions };
}
