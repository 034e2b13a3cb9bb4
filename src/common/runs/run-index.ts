// The index of a run is the file `.typetrace/.runs/<run id>`. It has a line `PID NAME` for each of
// the run's traces, in the order in which they were created.
import { appendFileSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isFile } from '../files/folders';
import { retryWhileHeld } from '../files/held-files';
import { TRACE_FOLDER } from './trace-name';

export function runIndexFolder(root: string): string {
  return join(root, TRACE_FOLDER, '.runs');
}

export function runIndexPath(root: string, runId: string): string {
  return join(runIndexFolder(root), runId);
}

/** The paths of the run's traces. One may since have been deleted, or replaced by another run's. */
export function readRunIndex(root: string, runId: string): string[] {
  const path = runIndexPath(root, runId);
  const text = isFile(path) ? retryWhileHeld(() => readFileSync(path, 'utf8')) : '';
  // A line with no line end is still being written.
  const lines = text.matchAll(/^\d+ (.+)\n/gm);
  return Array.from(lines, ([, name]) => join(root, TRACE_FOLDER, basename(name!)));
}

export function addToRunIndex(root: string, runId: string, tracePath: string): void {
  const line = `${process.pid} ${basename(tracePath)}\n`;
  retryWhileHeld(() => appendFileSync(runIndexPath(root, runId), line));
}
