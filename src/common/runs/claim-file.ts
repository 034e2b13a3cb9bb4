// Creating a file exclusively is the only lock: it cannot be left held by a killed process.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { retryWhileHeld } from '../files/held-files';
import { codeOf } from '../model/input-error';
import { addToLedger, ledgerFolder, readLedger, TRACE_FOLDER } from './ledger';
import { filesOfRun, nthFile, runIdOf } from './own-files';
import type { RunPlan } from './run-plan';

const POLL_MS = 5;
const MAX_POLLS = 400;

/** Creates an empty file for one thread of a run, under a name that no other thread gets. */
export function claimFile({ id, name, root, out }: RunPlan): string {
  if (out) {
    mkdirSync(dirname(out), { recursive: true });
    return createFirstFree((n) => nthFile(out, n), 1);
  }
  const folder = join(root, TRACE_FOLDER);
  mkdirSync(ledgerFolder(root), { recursive: true });
  createIfAbsent(join(folder, '.gitignore'), '*\n');
  const leads = createIfAbsent(join(ledgerFolder(root), id));
  const first = leads ? undefined : awaitFirstFile(root, id);
  const path = first ? createFirstFree((n) => nthFile(first, n), 2) : createNumbered(folder, name);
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
  const stem = name.replace(/[^\p{L}\p{N}\p{M}._-]+/gu, '-').replace(/^\.+/, '') || 'trace';
  const prefix = `${[...stem].slice(0, 50).join('')}_`;
  const last = readdirSync(folder)
    .filter((file) => file.startsWith(prefix))
    .map((file) => Number(/^(\d{1,15})(\.\d+)?\.db/.exec(file.slice(prefix.length))?.[1] ?? 0))
    .reduce((a, b) => Math.max(a, b), 0);
  return createFirstFree((n) => join(folder, `${prefix}${n}.db`), last + 1);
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
