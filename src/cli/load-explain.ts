import { createRequire } from 'node:module';
import type * as Explain from '../recording/explain';

export function loadExplain(): typeof Explain {
  return createRequire(__filename)('./explain.js') as typeof Explain;
}
