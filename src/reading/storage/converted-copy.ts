// Some files are read through a copy in ppx_minidebug's tables: a text log always, and a native
// trace for the `sql` command. The copies are kept in the cache folder for a day.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../common/files/cache-folder';
import { retryWhileHeld } from '../../common/files/held-files';
import { makeFolder } from '../../common/files/make-folder';
import { sweepCache } from '../../common/files/sweep-cache';
import { writeAtomically } from '../../common/files/atomic-write';
import { InputError, messageOf } from '../../common/model/input-error';
import { PpxDatabase } from './ppx-database';
import { isWriteFailure } from './write-failure';

const MAX_AGE_MS = 24 * 3600 * 1000;
/** Where SQLite's file header holds `user_version`. A copy keeps its source's fingerprint there. */
const USER_VERSION_OFFSET = 60;

/**
 * Returns the path of a copy of `source` as it is now. If there is no such copy yet, `fill` is
 * called to add its rows. A source has a separate copy for each `purpose`.
 */
export function convertedCopy(
  source: string,
  purpose: 'reading' | 'tables',
  fill: (copy: PpxDatabase) => void,
): string {
  const realPath = fs.realpathSync(source);
  const fingerprint = fingerprintOf(realPath);
  const folder = join(cacheFolder(), 'converted');
  const path = join(folder, `${sha256(`${purpose} ${realPath}`).toString('hex', 0, 16)}.db`);
  try {
    if (fs.existsSync(path) && userVersionOf(path) === fingerprint) return path;
    makeFolder(folder, 0o700);
    sweepCache(folder, MAX_AGE_MS);
    writeAtomically(path, (draft) => PpxDatabase.write(draft, fill, { userVersion: fingerprint }));
    return path;
  } catch (error) {
    if (!isWriteFailure(error)) throw error;
    throw new InputError(
      `Cannot keep a working copy of ${source} in ${folder}: ${messageOf(error)}. ` +
        'TYPETRACE_CACHE_DIR names another folder.',
    );
  }
}

/** Changes when the file does, and with each build of Typetrace, which may convert differently. */
function fingerprintOf(path: string): number {
  const { size, mtimeMs, ctimeMs } = fs.statSync(path);
  const build = typeof BUILD_ID === 'undefined' ? '' : BUILD_ID;
  return sha256(`${build} ${size} ${mtimeMs} ${ctimeMs}`).readInt32BE();
}

function sha256(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function userVersionOf(path: string): number {
  const header = Buffer.alloc(USER_VERSION_OFFSET + 4);
  const fd = retryWhileHeld(() => fs.openSync(path, 'r'));
  try {
    fs.readSync(fd, header);
    return header.readInt32BE(USER_VERSION_OFFSET);
  } finally {
    fs.closeSync(fd);
  }
}
