// The cache on disk, shared by runs and the editor. A slot holds one value, and a new value
// replaces it, so editing a source leaves no old output behind.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../common/files/cache-folder';
import { sweepCache } from '../../common/files/sweep-cache';
import { writeWhole } from '../../common/files/whole-file';

const FOLDER = cacheFolder();
const SLOT_FILE = /^[0-9a-f]{32}\.typetrace/;
const MAX_AGE_MS = 30 * 24 * 3600 * 1000;
/** One slot in 256 is named so, and writing it sweeps the folder. */
const SWEEPING_SLOT = '00';

/**
 * The value in the slot if this build of Typetrace stored it under the same `keyParts`, or else
 * what `make` returns, which is then stored. Both must survive `JSON.stringify`.
 * `isFresh` can reject a stored value, for inputs that are known only once it has been made.
 * `make` is then given the rejected value.
 */
export function cached<T>(
  slotName: string,
  keyParts: unknown[],
  make: (stale?: T) => T,
  isFresh: (stored: T) => boolean = () => true,
): T {
  const key = hash(JSON.stringify([BUILD_ID, ...keyParts]));
  const file = fileOf(slotName);
  const stored = read<T>(file);
  if (stored?.key === key && isFresh(stored.value)) return stored.value;
  const value = make(stored?.key === key ? stored.value : undefined);
  store(file, JSON.stringify({ key, slotName, value }));
  return value;
}

export function isSlotFilled(slotName: string): boolean {
  return existsSync(join(FOLDER, fileOf(slotName)));
}

export function hash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

function fileOf(slotName: string): string {
  return `${hash(slotName)}.typetrace`;
}

function read<T>(file: string): { key: string; value: T } | undefined {
  try {
    return JSON.parse(readFileSync(join(FOLDER, file), 'utf8')) as { key: string; value: T };
  } catch {
    // A slot that is missing or damaged is filled again.
    return undefined;
  }
}

function store(file: string, content: string): void {
  try {
    mkdirSync(FOLDER, { recursive: true, mode: 0o700 });
    writeWhole(join(FOLDER, file), (draft) => writeFileSync(draft, content));
    if (file.startsWith(SWEEPING_SLOT)) sweepCache(FOLDER, MAX_AGE_MS, SLOT_FILE);
  } catch {
    // Without a cache a run is only slower.
  }
}
