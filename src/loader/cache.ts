// Compiled files. A source has one slot for each module format.
import type { Compiled, CompileOptions } from '../transform/compiled';
import { cached, isSlotFilled } from './cache-slots';
import { loadCompiler } from './compiler';

function slotOf({ path, adapted }: CompileOptions): string {
  return `${adapted ?? false} ${path}`;
}

export function hasSlot(options: CompileOptions): boolean {
  return isSlotFilled(slotOf(options));
}

/** The key covers all that the output depends on, so it is never reused under other settings. */
export function cachedCompile(source: string, options: CompileOptions): Compiled {
  return cached(slotOf(options), [options, source], () => loadCompiler().compile(source, options));
}
