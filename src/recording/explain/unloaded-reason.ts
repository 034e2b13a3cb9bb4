// The last resort, for an empty run that nothing else explains. Usually either the marked files
// were never loaded, or no file has a marker.
import type { Reason } from '../../common/runs/run-report';
import { findMarkedFiles } from './marked-files';
import type { ObservedRun } from './observed-run';
import { listOfFiles } from './wording';

export function unloadedReason(run: ObservedRun): Reason {
  if (run.hasEvent('reached')) {
    const text = `Traced code ran, but the level (${run.plan.settings.level}) or a filter hid every entry, or the trace could not be written. Check --level, --include and --exclude.`;
    return { kind: 'hidden', text };
  }
  const { paths, isComplete } = findMarkedFiles(run);
  const unloaded = paths.filter((path) => !run.loadedSources.has(path));
  if (unloaded.length > 0) {
    const { names, were } = listOfFiles(run.plan, unloaded);
    const text = `The marked ${were === 'was' ? 'file' : 'files'} ${names} ${were} never loaded. Run a script or a test that imports the marked code. If that is in a bundle, give the bundle a source map.`;
    return { kind: 'never-loaded', text };
  }
  const { auto } = run.plan.settings;
  const where = isComplete ? 'in this folder' : 'in the files that ran';
  const unmatched =
    auto.length > 0 ? `, and --auto "${auto.join('", "')}" matched no file that ran` : '';
  const text = `No marker was found ${where}${unmatched}. Put /** @trace */ before a function.`;
  return { kind: 'no-marker', text };
}
