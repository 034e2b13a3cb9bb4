import { statSync } from 'node:fs';
import { join } from 'node:path';
import { listFolder } from '../../common/files/folders';
import { isSourcePath } from '../transform/source-kind';
import type { ObservedRun } from './observed-run';

/** The search must not hold up a run in a home folder or a huge repository. */
const MAX_SEARCH_MS = 1000;
const MAX_FILE_BYTES = 1 << 20;
const SKIPPED_FOLDER = /^(\..*|node_modules|dist|build|out|coverage)$/;

/** Searches the run's folder for traced files, breadth first. It gives up when its time is over. */
export function findMarkedFiles(run: ObservedRun): { paths: string[]; isComplete: boolean } {
  const deadlineMs = performance.now() + MAX_SEARCH_MS;
  const paths: string[] = [];
  const folders = [run.plan.root];
  for (const folder of folders) {
    for (const entry of listFolder(folder)) {
      if (performance.now() > deadlineMs) return { paths, isComplete: false };
      const path = join(folder, entry.name);
      if (entry.isDirectory() && !SKIPPED_FOLDER.test(entry.name)) folders.push(path);
      const isSource = entry.isFile() && isSourcePath(path) && statSync(path).size < MAX_FILE_BYTES;
      if (isSource && run.isTraced(path)) paths.push(path);
    }
  }
  return { paths, isComplete: true };
}
