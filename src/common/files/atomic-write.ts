import { threadId } from 'node:worker_threads';
import { remove, rename } from './remove';

/**
 * Writes a file atomically, so that no reader sees it half written. `write` fills a draft beside
 * `path`, and the draft is then renamed to `path`.
 */
export function writeAtomically(path: string, write: (draft: string) => void): void {
  const draft = `${path}.${process.pid}-${threadId}.part`;
  try {
    write(draft);
    rename(draft, path);
  } finally {
    remove(draft);
  }
}
