// Compiled files, shared by runs and the editor. A source has one slot, so edits leave nothing.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { cacheFolder } from '../files/cache-folder';
import type { Compiled, CompileOptions } from '../transform/compiled';
import { loadCompiler } from './compiler';

const FOLDER = cacheFolder();
const SLOT_NAME = /^[0-9a-f]{32}\.typetrace/;
const MAX_AGE_MS = 30 * 24 * 3600 * 1000;
/** One slot in 256 is named so, and writing it sweeps the folder. */
const SWEEPING_SLOT = '00';

function hash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

function slotOf({ path, adapted }: CompileOptions): string {
  return `${hash(`${adapted ?? false} ${path}`)}.typetrace`;
}

export function hasSlot(options: CompileOptions): boolean {
  return existsSync(join(FOLDER, slotOf(options)));
}

/** The key covers all that the output depends on, so it is never reused under other settings. */
export function cachedCompile(source: string, options: CompileOptions): Compiled {
  const key = hash(JSON.stringify([BUILD_ID, options, source]));
  const slot = slotOf(options);
  try {
    const stored = JSON.parse(readFileSync(join(FOLDER, slot), 'utf8')) as Compiled & {
      key: string;
    };
    if (stored.key === key) return stored;
  } catch {
    // A slot that is missing or damaged is filled below.
  }
  const compiled = loadCompiler().compile(source, options);
  store(slot, JSON.stringify({ key, path: options.path, ...compiled }));
  return compiled;
}

function store(slot: string, content: string): void {
  const draft = join(FOLDER, `${slot}.${process.pid}.${threadId}`);
  try {
    mkdirSync(FOLDER, { recursive: true, mode: 0o700 });
    writeFileSync(draft, content);
    renameSync(draft, join(FOLDER, slot));
    if (slot.startsWith(SWEEPING_SLOT)) sweep();
  } catch {
    // Without a cache a run is only slower. A draft that is left goes with the next sweep.
  }
}

function sweep(): void {
  for (const name of readdirSync(FOLDER).filter((one) => SLOT_NAME.test(one))) {
    const path = join(FOLDER, name);
    if (Date.now() - statSync(path).mtimeMs > MAX_AGE_MS) rmSync(path, { force: true });
  }
}
