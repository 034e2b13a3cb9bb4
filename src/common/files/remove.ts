// Deleting and renaming that also work on Windows. A lint rule keeps other files from using Node's
// own functions. One reason is that on Windows, the `rmSync` of Node 23 and early 24 silently
// deletes nothing if the path is not ASCII.
import { lstatSync, readdirSync, renameSync, rmdirSync, unlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { codeOf } from '../model/input-error';
import { isFile } from './folders';
import { isHeld, retryWhileHeld } from './held-files';

let movedAsideCount = 0;

/** Deletes a file, a link, or a folder with all that is in it. It need not exist. */
export function remove(path: string): void {
  try {
    if (retryWhileHeld(() => lstatSync(path)).isDirectory()) {
      for (const name of readdirSync(path)) remove(join(path, name));
      retryWhileHeld(() => rmdirSync(path));
    } else {
      retryWhileHeld(() => unlinkSync(path));
    }
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
}

/**
 * Deletes a file so that a new one can take its name at once. On Windows a deleted file keeps its
 * name for as long as anyone has it open, but it can be renamed first.
 */
export function vacate(path: string): void {
  remove(process.platform === 'win32' && isFile(path) ? moveAside(path) : path);
}

/** Renames `from` to `to`. It replaces any file with that name, even one that is being read. */
export function rename(from: string, to: string): void {
  try {
    return renameSync(from, to);
  } catch (error) {
    if (!isHeld(error)) throw error;
  }
  // Windows cannot replace a file that is open, but it can rename that file out of the way.
  const old = isFile(to) ? moveAside(to) : undefined;
  try {
    retryWhileHeld(() => renameSync(from, to));
  } catch (error) {
    if (old) retryWhileHeld(() => renameSync(old, to));
    throw error;
  }
  if (old) remove(old);
}

function moveAside(path: string): string {
  const aside = join(dirname(path), `.${process.pid}-${threadId}-${movedAsideCount++}.deleted`);
  retryWhileHeld(() => renameSync(path, aside));
  return aside;
}
