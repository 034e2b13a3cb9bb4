import { readdirSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { isSourcePath } from '../transform/source-kind';
import type { Facts } from './observed-run';

/** The search must not hold up a run in a home folder or a huge repository. */
const MAX_SEARCH_MS = 1000;
const MAX_FILE_BYTES = 1 << 20;
const SKIPPED_FOLDER = /^(\..*|node_modules|dist|build|out|coverage)$/;

/** The traced files under the run's folder, those nearest to it first. */
export function markedFiles(facts: Facts): { paths: string[]; isWhole: boolean } {
  const deadline = performance.now() + MAX_SEARCH_MS;
  const paths: string[] = [];
  const folders = [facts.plan.root];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (performance.now() > deadline) return { paths, isWhole: false };
      const path = join(folder, entry.name);
      if (entry.isDirectory() && !SKIPPED_FOLDER.test(entry.name)) folders.push(path);
      const isSource = entry.isFile() && isSourcePath(path) && statSync(path).size < MAX_FILE_BYTES;
      if (isSource && facts.isTraced(path)) paths.push(path);
    }
  }
  return { paths, isWhole: true };
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
