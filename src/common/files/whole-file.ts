import { threadId } from 'node:worker_threads';
import { remove, rename } from './remove';

/** Has `write` fill a draft, which then takes the place of `path`. So that is never half written. */
export function writeWhole(path: string, write: (draft: string) => void): void {
  const draft = `${path}.${process.pid}-${threadId}.part`;
  try {
    write(draft);
    rename(draft, path);
  } finally {
    remove(draft);
  }
}
