import { openSync, readSync, statSync } from 'node:fs';
import { retryWhileHeld } from '../../../common/files/held-files';
import { cannotRead, codeOf } from '../../../common/model/input-error';

/** Up to `length` bytes: fewer at the end of the file. */
export function readAt(fd: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(fd, bytes, 0, length, position));
}

export function openIfPresent(path: string): number | undefined {
  try {
    return retryWhileHeld(() => {
      // Asked for every page read, and an exception costs many times what a stat does.
      const isPresent = statSync(path, { throwIfNoEntry: false })?.isFile();
      return isPresent ? openSync(path, 'r') : undefined;
    });
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw cannotRead(path, error);
  }
}

export function isPageSize(size: number): boolean {
  return size >= 512 && size <= 65536 && (size & (size - 1)) === 0;
}
