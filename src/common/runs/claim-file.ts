// Creating a file exclusively is the only lock: it cannot be left held by a killed process.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { retryWhileHeld } from '../files/held-files';
import { codeOf } from '../model/input-error';
import { addToLedger, ledgerFolder, readLedger, TRACE_FOLDER } from './ledger';
import { filesOfRun, runIdOf } from './own-files';
import type { RunPlan } from './run-plan';
import { firstTraceName, nthTracePath, parseTraceName, TRACE_EXTENSION } from './trace-name';

const POLL_MS = 5;
const MAX_POLLS = 400;
const MAX_STEM_LENGTH = 50;
/** Counting on from a larger number could pass the largest safe integer, and then never end. */
const RUN_NUMBER_LIMIT = 1e15;

/** Creates an empty file for one thread of a run, under a name that no other thread gets. */
export function claimFile({ id, name, root, out }: RunPlan): string {
  if (out) {
    mkdirSync(dirname(out), { recursive: true });
    return createFirstFree((n) => nthTracePath(out, n), 1);
  }
  const folder = join(root, TRACE_FOLDER);
  mkdirSync(ledgerFolder(root), { recursive: true });
  createIfAbsent(join(folder, '.gitignore'), '*\n');
  const leads = createIfAbsent(join(ledgerFolder(root), id));
  const first = leads ? undefined : awaitFirstFile(root, id);
  const path = first
    ? createFirstFree((n) => nthTracePath(first, n), 2)
    : createNumbered(folder, name);
  addToLedger(root, id, path);
  return path;
}

/** The traces that a run has written, its first one first. */
export function tracesOf({ id, root, out }: Pick<RunPlan, 'id' | 'root' | 'out'>): string[] {
  if (out) return filesOfRun(out, id);
  return readLedger(root, id)
    .map(({ path }) => path)
    .filter((path) => runIdOf(path) === id);
}

/** Gives up if the thread that began the ledger was killed before it named its file. */
function awaitFirstFile(root: string, id: string): string | undefined {
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  for (let polls = 0; polls < MAX_POLLS; polls++) {
    const [first] = readLedger(root, id);
    if (first) return first.path;
    Atomics.wait(sleeper, 0, 0, POLL_MS);
  }
  return undefined;
}

function createNumbered(folder: string, name: string): string {
  const safeName = name.replace(/[^\p{L}\p{N}\p{M}._-]+/gu, '-').replace(/^\.+/, '') || 'trace';
  const stem = [...safeName].slice(0, MAX_STEM_LENGTH).join('');
  const pathFor = (runNumber: number): string => join(folder, firstTraceName(stem, runNumber));
  return createFirstFree(pathFor, lastRunNumber(folder, stem) + 1);
}

/** A file that a deleted trace left behind, such as `app_3.db-journal`, keeps its number in use. */
function lastRunNumber(folder: string, stem: string): number {
  let last = 0;
  for (const file of readdirSync(folder)) {
    const traceName = file.slice(0, file.lastIndexOf(TRACE_EXTENSION) + TRACE_EXTENSION.length);
    const parsed = parseTraceName(traceName);
    const runNumber = parsed?.stem === stem ? (parsed.runNumber ?? 0) : 0;
    if (runNumber < RUN_NUMBER_LIMIT) last = Math.max(last, runNumber);
  }
  return last;
}

function createFirstFree(pathFor: (n: number) => string, from: number): string {
  let n = from;
  while (!createIfAbsent(pathFor(n))) n++;
  return pathFor(n);
}

function createIfAbsent(path: string, content = ''): boolean {
  try {
    retryWhileHeld(() => writeFileSync(path, content, { flag: 'wx' }));
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}
