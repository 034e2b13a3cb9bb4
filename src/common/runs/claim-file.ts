// Gives each recording thread a trace file of its own. Threads and processes compete for names only
// by creating files exclusively, so there is no lock that a killed process could leave held.
import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { retryWhileHeld } from '../files/held-files';
import { makeFolder } from '../files/make-folder';
import { sleepSync } from '../files/sleep';
import { codeOf } from '../model/input-error';
import { filesOfRun, runIdOf } from './own-files';
import { addToRunIndex, readRunIndex, runIndexFolder, runIndexPath } from './run-index';
import type { RunPlan } from './run-plan';
import {
  firstTraceName,
  nthTracePath,
  parseTraceName,
  TRACE_EXTENSION,
  TRACE_FOLDER,
} from './trace-name';

const POLL_MS = 5;
const MAX_POLLS = 400;
const MAX_STEM_LENGTH = 50;
/** Counting on from a larger number could pass the largest safe integer, and then never end. */
const RUN_NUMBER_LIMIT = 1e15;

/** Creates an empty file for one thread of a run, under a name that no other thread gets. */
export function claimFile({ id, name, root, out }: RunPlan): string {
  if (out) {
    makeFolder(dirname(out));
    return createFirstFree((n) => nthTracePath(out, n), 1);
  }
  const folder = join(root, TRACE_FOLDER);
  makeFolder(runIndexFolder(root));
  createIfAbsent(join(folder, '.gitignore'), '*\n');
  // The thread that creates the index chooses the run's number. The others name their traces after
  // its.
  const isFirstThread = createIfAbsent(runIndexPath(root, id));
  const firstTrace = isFirstThread ? undefined : waitForFirstTrace(root, id);
  const path = firstTrace
    ? createFirstFree((n) => nthTracePath(firstTrace, n), 2)
    : createFirstTrace(folder, name);
  addToRunIndex(root, id, path);
  return path;
}

/** The traces that a run has written, in the order in which they were created. */
export function tracesOf({ id, root, out }: Pick<RunPlan, 'id' | 'root' | 'out'>): string[] {
  if (out) return filesOfRun(out, id);
  return readRunIndex(root, id).filter((path) => runIdOf(path) === id);
}

/**
 * Gives up after a while, since the first thread may have been killed before it listed its trace.
 */
function waitForFirstTrace(root: string, id: string): string | undefined {
  for (let polls = 0; polls < MAX_POLLS; polls++) {
    const [first] = readRunIndex(root, id);
    if (first) return first;
    sleepSync(POLL_MS);
  }
  return undefined;
}

/** Creates `NAME_N.db`, where N is higher than that of any other run with this name. */
function createFirstTrace(folder: string, name: string): string {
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

function createFirstFree(pathFor: (n: number) => string, firstNumber: number): string {
  let n = firstNumber;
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
