import { host } from './seam/host';
import type { Site } from './site';

const NAME_PROPERTY = {
  __proto__: null,
  value: 'TraceLimitError',
  writable: true,
  enumerable: true,
  configurable: true,
};

/** Thrown into the program by the marker options `maxDepth`, `maxChildren` and `nan`. */
export class TraceLimitError extends Error {
  constructor({ spec, file }: Site, problem: string) {
    super(`${spec.name || 'A log'} (${host.baseName(file.path)}:${spec.startLine}) ${problem}.`);
    // A field would be assigned, which fails if the program has frozen `Error.prototype`.
    Object.defineProperty(this, 'name', NAME_PROPERTY);
  }
}
