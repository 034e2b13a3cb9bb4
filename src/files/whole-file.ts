import { renameSync, rmSync } from 'node:fs';
import { threadId } from 'node:worker_threads';

/** Has `write` fill a draft, which then takes the place of `path`. So that is never half written. */
export function writeWhole(path: string, write: (draft: string) => void): void {
  const draft = `${path}.${process.pid}-${threadId}.part`;
  try {
    write(draft);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
