// For a run that recorded nothing: the marked files that it did not load, or that there are none.
import { readdirSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import type { Reason } from '../runs/run-report';
import { isSourcePath } from '../transform/source-kind';
import type { Facts } from './facts';

/** The search must not hold up a run in a home folder or a huge repository. */
const MAX_SEARCH_MS = 1000;
const MAX_FILE_BYTES = 1 << 20;
const SKIPPED_FOLDER = /^(\..*|node_modules|dist|build|out|coverage)$/;

export function unloadedReason(facts: Facts): Reason {
  if (facts.has('reached')) {
    const text = `Traced code ran, but the level (${facts.plan.settings.level}) or a filter hid every entry, or the trace could not be written. Check --level, --include and --exclude.`;
    return { kind: 'hidden', text };
  }
  const { paths, isWhole } = markedFiles(facts);
  const unloaded = paths.filter((path) => !facts.loaded.has(path));
  if (unloaded.length > 0) {
    const { names, were } = facts.files(unloaded);
    const text = `${names} ${were} never loaded, and no file that was has a marker. Run a script or a test that imports the marked code. If it is bundled, give the bundle a source map.`;
    return { kind: 'never-loaded', text };
  }
  const { auto } = facts.plan.settings;
  const where = isWhole ? 'in this folder' : 'in the files that ran';
  const unmatched =
    auto.length > 0 ? `, and --auto "${auto.join('", "')}" matched no file that ran` : '';
  const text = `No marker was found ${where}${unmatched}. Put /** @trace */ before a function.`;
  return { kind: 'no-marker', text };
}

/** The traced files under the run's folder, those nearest to it first. */
function markedFiles(facts: Facts): { paths: string[]; isWhole: boolean } {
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
