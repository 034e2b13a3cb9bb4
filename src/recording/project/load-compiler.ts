import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { distPath } from '../../common/bundles/dist';
import { TYPESCRIPT_FILE, type DistFile } from '../../common/bundles/manifest';
import type * as Compiler from '../transform';

/**
 * Loads the transform, and TypeScript with it. That takes about 0.4 s, so call this only when the
 * cache has no answer.
 */
export function loadCompiler(): typeof Compiler {
  loadWithoutHooks(TYPESCRIPT_FILE);
  return loadWithoutHooks('compiler.js') as typeof Compiler;
}

/**
 * Loads a bundle into `require.cache` by hand. If we used `require`, a hook of the project's would
 * take the bundle for one of the project's files, and compile it.
 */
function loadWithoutHooks(name: DistFile): unknown {
  const filename = distPath(name);
  const { cache } = createRequire(filename);
  if (!cache[filename]) {
    const bundle = new Module(filename) as Module & { _compile(code: string, path: string): void };
    bundle.filename = filename;
    bundle._compile(readFileSync(filename, 'utf8'), filename);
    cache[filename] = Object.assign(bundle, { loaded: true });
  }
  return cache[filename].exports;
}
