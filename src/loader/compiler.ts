import { createRequire } from 'node:module';
import type * as Compiler from '../transform';

/** TypeScript takes about 0.4 s to load, which a run whose files are all cached must not pay. */
export function loadCompiler(): typeof Compiler {
  return createRequire(__filename)('./compiler.js') as typeof Compiler;
}
