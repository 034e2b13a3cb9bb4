import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { distPath } from '../../common/bundles/dist';
import { TYPESCRIPT_FILE, type DistFile } from '../../common/bundles/manifest';
import type * as Compiler from '../transform';

/** TypeScript takes about 0.4 s to load, which a run whose files are all cached must not pay. */
export function loadCompiler(): typeof Compiler {
  loadPastHooks(TYPESCRIPT_FILE);
  return loadPastHooks('compiler.js') as typeof Compiler;
}

/** Through `require`, a project's hook would take our bundles for its own files, and compile them. */
function loadPastHooks(name: DistFile): unknown {
  const filename = distPath(name);
  const { cache } = createRequire(filename);
  if (!cache[filename]) {
    const loading = new Module(filename) as Module & { _compile(code: string, path: string): void };
    loading.filename = filename;
    loading._compile(readFileSync(filename, 'utf8'), filename);
    cache[filename] = Object.assign(loading, { loaded: true });
  }
  return cache[filename].exports;
}
