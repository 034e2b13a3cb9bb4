// For a run that recorded nothing: the marked files that it did not load, or that there are none.
import type { Reason } from '../../common/runs/run-report';
import { markedFiles } from './marked-files';
import type { Facts } from './observed-run';

export function unloadedReason(facts: Facts): Reason {
  if (facts.has('reached')) {
    const text = `Traced code ran, but the level (${facts.plan.settings.level}) or a filter hid every entry, or the trace could not be written. Check --level, --include and --exclude.`;
    return { kind: 'hidden', text };
  }
  const { paths, isWhole } = markedFiles(facts);
  const unloaded = paths.filter((path) => !facts.loaded.has(path));
  if (unloaded.length > 0) {
    const { names, were } = facts.files(unloaded);
    const text = `The marked ${were === 'was' ? 'file' : 'files'} ${names} ${were} never loaded. Run a script or a test that imports the marked code. If that is in a bundle, give the bundle a source map.`;
    return { kind: 'never-loaded', text };
  }
  const { auto } = facts.plan.settings;
  const where = isWhole ? 'in this folder' : 'in the files that ran';
  const unmatched =
    auto.length > 0 ? `, and --auto "${auto.join('", "')}" matched no file that ran` : '';
  const text = `No marker was found ${where}${unmatched}. Put /** @trace */ before a function.`;
  return { kind: 'no-marker', text };
}
