// Compiles a source through the disk cache. Each way of loading a source is cached separately.
import type { Compiled, CompileOptions } from '../transform/compiled';
import { cached, hash, isInCache } from './disk-cache';
import { areInputsUnchanged, lookUpInOtherFiles, type CompileInputs } from './cross-file-lookup';
import { loadCompiler } from './load-compiler';
import { forgetFileStates } from './whole-programs';

interface CachedOutput {
  compiled: Compiled;
  /** The other files that were looked at. */
  inputs: CompileInputs;
  /** A hash of what was learned from those files. */
  crossFileHash: string;
}

/** The outputs that this thread has asked for since it last looked at the disk afresh. */
const requestedNames = new Set<string>();

function cacheNameOf({ path, adapted = false, nodeMode }: CompileOptions): string {
  return `${adapted} ${nodeMode} ${path}`;
}

/** Whether the file has been compiled in this way before, even from an older text. */
export function wasCompiledBefore(options: CompileOptions): boolean {
  return isInCache(cacheNameOf(options));
}

/** Reuses an output only if the source, the options and the other files it needed are unchanged. */
export function cachedCompile(source: string, options: CompileOptions): Compiled {
  const name = cacheNameOf(options);
  // A second request for a file comes from a watcher or an editor. Other files may have changed
  // too.
  if (requestedNames.has(name)) {
    requestedNames.clear();
    forgetFileStates();
  }
  requestedNames.add(name);
  const output = cached<CachedOutput>(
    name,
    [options, source],
    (stale) => compileForCache(source, options, stale),
    ({ inputs }) => areInputsUnchanged(inputs),
  );
  return output.compiled;
}

function compileForCache(
  source: string,
  options: CompileOptions,
  stale?: CachedOutput,
): CachedOutput {
  const { compile, parse } = loadCompiler();
  const file = parse(options.path, source);
  const { crossFileInfo, inputs } = lookUpInOtherFiles(file, options);
  const crossFileHash = hash(JSON.stringify(crossFileInfo));
  // Most edits to other files change nothing that this file needs, and the old output is still
  // right.
  const canReuse = stale?.crossFileHash === crossFileHash;
  const compiled = canReuse ? stale.compiled : compile(source, options, crossFileInfo, file);
  return { compiled, inputs, crossFileHash };
}
