// Compiled files. A source has one slot for each way in which it can be loaded.
import type { Compiled, CompileOptions } from '../transform/compiled';
import { cached, hash, isSlotFilled } from './disk-cache';
import { lookUp, stillHolds, type Basis } from './findings';
import { loadCompiler } from './load-compiler';
import { forgetFiles } from './whole-programs';

interface Entry {
  compiled: Compiled;
  basis: Basis;
  findingsHash: string;
}

const askedSlots = new Set<string>();

function slotOf({ path, adapted = false, nodeMode }: CompileOptions): string {
  return `${adapted} ${nodeMode} ${path}`;
}

export function hasSlot(options: CompileOptions): boolean {
  return isSlotFilled(slotOf(options));
}

/** An output is reused only under the same settings, and while the files that it needed are the same. */
export function cachedCompile(source: string, options: CompileOptions): Compiled {
  const slot = slotOf(options);
  // A file is loaded again by a watcher or an editor, so other files may have changed too.
  if (askedSlots.has(slot)) {
    askedSlots.clear();
    forgetFiles();
  }
  askedSlots.add(slot);
  const make = (stale?: Entry): Entry => compileEntry(source, options, stale);
  return cached(slot, [options, source], make, ({ basis }) => stillHolds(basis)).compiled;
}

function compileEntry(source: string, options: CompileOptions, stale?: Entry): Entry {
  const { compile, parse } = loadCompiler();
  const file = parse(options.path, source);
  const { findings, basis } = lookUp(file, options);
  const findingsHash = hash(JSON.stringify(findings));
  // Most edits to other files change nothing that this one needs of them.
  const isSame = stale?.findingsHash === findingsHash;
  const compiled = isSame ? stale.compiled : compile(source, options, findings, file);
  return { compiled, basis, findingsHash };
}
