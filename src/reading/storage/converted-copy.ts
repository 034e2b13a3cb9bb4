// Files that are read through a copy in another form. Copies lie in the cache folder for a day.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../common/files/cache-folder';
import { remove } from '../../common/files/remove';
import { writeWhole } from '../../common/files/whole-file';
import { InputError, messageOf } from '../../common/model/input-error';
import { stampIn } from './ppx-database';
import { isWriteFailure } from './write-failure';

const MAX_AGE_MS = 24 * 3600 * 1000;

/** The path of a copy of `source` as it is now. `convert` makes it if need be, and stores the stamp. */
export function convertedCopy(
  source: string,
  purpose: 'reading' | 'tables',
  convert: (path: string, stamp: number) => void,
): string {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const real = realpathSync(source);
  const { size, mtimeMs, ctimeMs } = statSync(real);
  const build = typeof BUILD_ID === 'undefined' ? '' : BUILD_ID;
  const stamp = digest(`${build} ${size} ${mtimeMs} ${ctimeMs}`).readInt32BE();
  const folder = join(cacheFolder(), 'converted');
  const path = join(folder, `${digest(`${purpose} ${real}`).toString('hex', 0, 16)}.db`);
  try {
    if (existsSync(path) && stampIn(path) === stamp) return path;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    sweep(folder);
    writeWhole(path, (draft) => convert(draft, stamp));
    return path;
  } catch (error) {
    if (!isWriteFailure(error)) throw error;
    throw new InputError(
      `Cannot keep a working copy of ${source} in ${folder}: ${messageOf(error)}. ` +
        'TYPETRACE_CACHE_DIR names another folder.',
    );
  }
}

function sweep(folder: string): void {
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    try {
      if (Date.now() - statSync(path).mtimeMs > MAX_AGE_MS) remove(path);
    } catch {
      // Another process has swept it, or has it open on Windows.
    }
  }
}
