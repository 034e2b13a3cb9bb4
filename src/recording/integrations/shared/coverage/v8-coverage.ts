// V8 counts coverage by offsets in the code that it ran. The runner maps those through the source
// map of the code that it made, so they are taken back to that code, and ours are left out.
import type * as Inspector from 'node:inspector';
import { normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import { withoutTraceCode, type ShiftedScript } from './coverage-ranges';

type Coverage = Inspector.Profiler.ScriptCoverage;
type Callback = (error: Error | null, reply?: { result?: Coverage[] }) => void;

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
      const correcting: Callback = (error, reply) =>
        callback(error, reply?.result ? { ...reply, result: reply.result.map(corrected) } : reply);
      rest[rest.length - 1] = correcting;
    }
    post.call(this, method, ...rest);
  };
}

export function pathOfScript(url: string): string {
  return url.startsWith('file:') ? fileURLToPath(url) : normalize(url);
}

export function shiftedScriptAt(url: string): ShiftedScript | undefined {
  return scripts.get(pathOfScript(url));
}

export function corrected(coverage: Coverage): Coverage {
  const script = shiftedScriptAt(coverage.url);
  return script ? withoutTraceCode(coverage, script) : coverage;
}
