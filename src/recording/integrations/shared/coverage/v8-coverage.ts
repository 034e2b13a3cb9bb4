// V8 reports coverage as offsets in the code that it ran, which has our trace code. A test runner
// looks those offsets up in the source map of the code that it compiled, which does not. So we
// correct the offsets before the runner gets them.
import type * as Inspector from 'node:inspector';
import { normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import { withoutTraceCode, type InstrumentedScript } from './coverage-ranges';

type Coverage = Inspector.Profiler.ScriptCoverage;
type Callback = (error: Error | null, reply?: { result?: Coverage[] }) => void;

const scriptsByPath = new Map<string, InstrumentedScript>();

/**
 * Pass undefined for a file that is loaded with no trace code, since it may have had some before.
 */
export function setInstrumentedScript(path: string, script: InstrumentedScript | undefined): void {
  if (script) scriptsByPath.set(path, script);
  else scriptsByPath.delete(path);
}

/**
 * Corrects the coverage that a test runner takes through an inspector session. Call this before the
 * runner loads `node:inspector/promises`, which keeps the `post` method that it finds then.
 */
export function hookInspectorCoverage(): void {
  // In a Node built without the inspector, even loading the module throws.
  if (!process.features.inspector) return;
  const { prototype } = (module.require('node:inspector') as typeof Inspector).Session;
  const originalPost = Reflect.get(prototype, 'post') as (...args: unknown[]) => void;
  prototype.post = function (method: string, ...rest: unknown[]): void {
    const callback = rest.at(-1);
    if (method === 'Profiler.takePreciseCoverage' && typeof callback === 'function') {
      rest[rest.length - 1] = withCorrectedReply(callback as Callback);
    }
    originalPost.call(this, method, ...rest);
  };
}

function withCorrectedReply(callback: Callback): Callback {
  return (error, reply) =>
    callback(
      error,
      reply?.result ? { ...reply, result: reply.result.map(correctCoverage) } : reply,
    );
}

/** V8 names a script by a file URL or by a path. */
export function pathOfScript(url: string): string {
  return url.startsWith('file:') ? fileURLToPath(url) : normalize(url);
}

export function instrumentedScriptAt(url: string): InstrumentedScript | undefined {
  return scriptsByPath.get(pathOfScript(url));
}

export function correctCoverage(coverage: Coverage): Coverage {
  const script = instrumentedScriptAt(coverage.url);
  return script ? withoutTraceCode(coverage, script) : coverage;
}
