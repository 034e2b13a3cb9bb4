import { randomBytes } from 'node:crypto';

/** Ids sort by the time that they were made. */
export function newRunId(): string {
  return `run-${Date.now().toString(36).padStart(9, '0')}-${randomBytes(8).toString('hex')}`;
}
