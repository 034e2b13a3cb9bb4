// Deletes old runs from `.typetrace`, for the setting `keepRuns`.
import { readdirSync, statSync } from 'node:fs';
import { isFile } from '../files/folders';
import { remove } from '../files/remove';
import { removeTrace, runIdOf } from './own-files';
import { readRunIndex, runIndexFolder, runIndexPath } from './run-index';
import { RUN_ID } from './run-plan';
import { readRunRecord } from './run-record';
import { isRunning, processOf } from './writer-process';

const MAX_STARTING_MS = 60_000;

/** Deletes all but the newest `keep` runs, and spares those that are still being written. */
export function pruneRuns(root: string, keep: number): void {
  const ids = readdirSync(runIndexFolder(root)).filter((name) => RUN_ID.exec(name)?.[0] === name);
  for (const id of ids.sort().slice(0, -keep)) {
    try {
      const indexPath = runIndexPath(root, id);
      const listed = readRunIndex(root, id);
      const traces = listed.filter((path) => runIdOf(path) === id);
      if (isStarting(indexPath, listed) || traces.some(isInUse)) continue;
      traces.forEach(removeTrace);
      remove(indexPath);
    } catch {
      // Another process is pruning the run, or Windows will not delete a trace that is open. A
      // later run will try again.
    }
  }
}

/**
 * A trace is an empty file until its first commit, and so does not say who is writing it. We take
 * such a run to be alive if its index has changed recently.
 */
function isStarting(indexPath: string, tracePaths: string[]): boolean {
  const isEmpty = (path: string): boolean => isFile(path) && statSync(path).size === 0;
  const isRecent = Date.now() - statSync(indexPath).mtimeMs < MAX_STARTING_MS;
  return isRecent && (tracePaths.length === 0 || tracePaths.some(isEmpty));
}

/**
 * Only the process counts: a test runner's worker goes on writing a trace that it has completed.
 */
function isInUse(path: string): boolean {
  const record = readRunRecord(path);
  return record !== undefined && isRunning(processOf(record));
}
