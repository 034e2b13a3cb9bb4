// Built-ins that only Node's platform uses. Like those of the core, they are taken before the
// program can patch or fake them.
import { Buffer } from 'node:buffer';
import { performance } from 'node:perf_hooks';
import { uncurry } from '../../runtime/builtins';

// For the integrations, which may not import the core.
export { max, SafeMap, SafeWeakMap } from '../../runtime/builtins';

export const { load, store, add, notify, wait } = Atomics;

/** Milliseconds since `performance.timeOrigin`. */
export const nowMs = performance.now.bind(performance);

export const bufferFrom = Buffer.from.bind(Buffer);
export const writeToBuffer = uncurry(
  (Buffer.prototype as Buffer).write as (text: string, at: number, encoding: 'utf16le') => number,
);
