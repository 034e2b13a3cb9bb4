import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { remove } from './remove';

/**
 * Deletes the files in `folder` that were last written more than `maxAgeMs` ago. If the folder may
 * also hold files that are not ours, `ownNames` must match the names of ours.
 */
export function sweepCache(folder: string, maxAgeMs: number, ownNames?: RegExp): void {
  for (const name of readdirSync(folder)) {
    if (ownNames && !ownNames.test(name)) continue;
    const path = join(folder, name);
    try {
      if (Date.now() - statSync(path).mtimeMs > maxAgeMs) remove(path);
    } catch {
      // Another process has just deleted the file, or has it open on Windows.
    }
  }
}
