import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Compiler from '../transform';

/** TypeScript takes about 0.4 s to load, which a run whose files are all cached must not pay. */
export function loadCompiler(): typeof Compiler {
  loadPastHooks('typescript.js');
  return loadPastHooks('compiler.js') as typeof Compiler;
}

/** Through `require`, a project's hook would take our bundles for its own files, and compile them. */
function loadPastHooks(name: string): unknown {
  const { cache } = createRequire(__filename);
  const filename = join(__dirname, name);
  if (!cache[filename]) {
    const loading = new Module(filename) as Module & { _compile(code: string, path: string): void };
    loading.filename = filename;
    loading._compile(readFileSync(filename, 'utf8'), filename);
    cache[filename] = Object.assign(loading, { loaded: true });
  }
  return cache[filename].exports;
}
