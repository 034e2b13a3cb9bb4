import { randomBytes } from 'node:crypto';

/** An id that matches `RUN_ID`. Sorting ids as strings puts them in the order of their creation. */
export function newRunId(): string {
  const time = Date.now().toString(36).padStart(9, '0');
  return `run-${time}-${randomBytes(8).toString('hex')}`;
}
