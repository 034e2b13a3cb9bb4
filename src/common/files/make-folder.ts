import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../model/input-error';

/**
 * Creates a folder and any missing folders above it. It is no error if the folder exists.
 *
 * Node's `recursive` option never returns where the system says "no such file" although the parent
 * is there, as Linux does under /proc. A thread that is stuck so keeps its program from exiting.
 */
export function makeFolder(path: string, mode?: number): void {
  try {
    makeLastFolder(path, mode);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT' || dirname(path) === path) throw error;
    makeFolder(dirname(path), mode);
    makeLastFolder(path, mode);
  }
}

function makeLastFolder(path: string, mode: number | undefined): void {
  try {
    mkdirSync(path, { mode });
  } catch (error) {
    // The code for an existing folder is not always EEXIST. For a drive on Windows it is EPERM.
    if (!isFolder(path)) throw error;
  }
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
