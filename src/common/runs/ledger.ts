// `.typetrace/.runs/<run id>` lists the files of one run, a line each, in the order of creation.
import { appendFileSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isFile } from '../files/folders';
import { retryWhileHeld } from '../files/held-files';
import { remove } from '../files/remove';
import { removeTrace, runIdOf } from './own-files';
import { RUN_ID } from './run-plan';
import { readRunRecord } from './run-record';
import { isRunning, processOf } from './writer-process';

export const TRACE_FOLDER = '.typetrace';
const MAX_STARTING_MS = 60_000;

export interface LedgerLine {
  /** The process that writes the file. */
  pid: number;
  path: string;
}

export function ledgerFolder(root: string): string {
  return join(root, TRACE_FOLDER, '.runs');
}

export function readLedger(root: string, id: string): LedgerLine[] {
  const ledger = join(ledgerFolder(root), id);
  const text = isFile(ledger) ? retryWhileHeld(() => readFileSync(ledger, 'utf8')) : '';
  return Array.from(text.matchAll(/^(\d+) (.+)\n/gm), ([, pid, name]) => ({
    pid: Number(pid),
    path: join(root, TRACE_FOLDER, basename(name!)),
  }));
}

export function addToLedger(root: string, id: string, path: string): void {
  const line = `${process.pid} ${basename(path)}\n`;
  retryWhileHeld(() => appendFileSync(join(ledgerFolder(root), id), line));
}

/** Deletes all but the newest `keep` runs, sparing those that are still being written. */
export function pruneRuns(root: string, keep: number): void {
  const ids = readdirSync(ledgerFolder(root)).filter((name) => RUN_ID.exec(name)?.[0] === name);
  for (const id of ids.sort().slice(0, -keep)) {
    try {
      const ledger = join(ledgerFolder(root), id);
      const paths = readLedger(root, id).map(({ path }) => path);
      const own = paths.filter((path) => runIdOf(path) === id);
      if (isStarting(ledger, paths) || own.some(isInUse)) continue;
      own.forEach(removeTrace);
      remove(ledger);
    } catch {
      // Another run is pruning it, or it is open and Windows will not delete it. Next time, then.
    }
  }
}

/** A writer claims an empty file first. Until its first commit, only the ledger's age tells of it. */
function isStarting(ledger: string, paths: string[]): boolean {
  const isEmpty = (path: string): boolean => isFile(path) && statSync(path).size === 0;
  const isRecent = Date.now() - statSync(ledger).mtimeMs < MAX_STARTING_MS;
  return isRecent && (paths.length === 0 || paths.some(isEmpty));
}

/** A test runner's worker goes on writing to a file that it has marked as whole. */
function isInUse(path: string): boolean {
  const record = readRunRecord(path);
  return record !== undefined && isRunning(processOf(record));
}
