// The cache on disk, which runs and the editor share. Each value is stored in a file whose name
// comes from the value's name alone. So a new value replaces the old one, and editing a source
// leaves no outdated output behind.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../common/files/cache-folder';
import { makeFolder } from '../../common/files/make-folder';
import { sweepCache } from '../../common/files/sweep-cache';
import { writeAtomically } from '../../common/files/atomic-write';

const FOLDER = cacheFolder();
/** This also matches a draft that a killed process has left behind. */
const CACHE_FILE = /^[0-9a-f]{32}\.typetrace/;
const MAX_AGE_MS = 30 * 24 * 3600 * 1000;
/** Sweeping is slow, so it is done only after writing the one file in 256 that has this prefix. */
const SWEEP_PREFIX = '00';

interface CacheFile<T> {
  /** A hash of all that the value was computed from. */
  key: string;
  /** Only for a person who looks into the cache. */
  name: string;
  value: T;
}

/**
 * Returns the value that is stored as `name`, if this build of Typetrace stored it with the same
 * `keyParts`. Otherwise computes the value and stores it. The parts and the value must be JSON
 * data.
 *
 * Some inputs, such as the other files that were read, are known only after computing. `isFresh`
 * can reject a stored value because of those, and `compute` is then given the rejected value.
 */
export function cached<T>(
  name: string,
  keyParts: unknown[],
  compute: (stale?: T) => T,
  isFresh: (stored: T) => boolean = () => true,
): T {
  const key = hash(JSON.stringify([BUILD_ID, ...keyParts]));
  const fileName = fileNameOf(name);
  const stored = read<T>(fileName);
  const hasSameKey = stored?.key === key;
  if (hasSameKey && isFresh(stored.value)) return stored.value;
  const value = compute(hasSameKey ? stored.value : undefined);
  store(fileName, JSON.stringify({ key, name, value } satisfies CacheFile<T>));
  return value;
}

/** Whether any value is stored as `name`, even an outdated one. */
export function isInCache(name: string): boolean {
  return existsSync(join(FOLDER, fileNameOf(name)));
}

export function hash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

function fileNameOf(name: string): string {
  return `${hash(name)}.typetrace`;
}

function read<T>(fileName: string): CacheFile<T> | undefined {
  try {
    return JSON.parse(readFileSync(join(FOLDER, fileName), 'utf8')) as CacheFile<T>;
  } catch {
    // If the file is missing or damaged, the value is simply computed again.
    return undefined;
  }
}

function store(fileName: string, content: string): void {
  try {
    makeFolder(FOLDER, 0o700);
    writeAtomically(join(FOLDER, fileName), (draft) => writeFileSync(draft, content));
    if (fileName.startsWith(SWEEP_PREFIX)) sweepCache(FOLDER, MAX_AGE_MS, CACHE_FILE);
  } catch {
    // A run works without the cache, only more slowly.
  }
}
