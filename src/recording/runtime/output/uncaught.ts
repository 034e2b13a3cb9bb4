import { StoredRole } from '../../../common/format/codes';
import { Snapshot } from '../capture/snapshot';
import { releaseHeldWrites } from '../held-writes';
import type { Scope } from '../scope';
import { ownSite, type UncaughtName } from './own-sites';

/**
 * Records an error that nothing caught, under the scope whose async work it came from. It does not
 * start a trace, since every process of a run that fails would then leave one.
 */
export function recordUncaught(name: UncaughtName, error: unknown, { recorder, id }: Scope): void {
  if (!recorder.hasSink || !recorder.isRecording || !recorder.destination.settings.console) return;
  releaseHeldWrites(recorder);
  const tape = new Snapshot(recorder.rules).of(error);
  recorder.recordTape(StoredRole.Uncaught, ownSite(name), id, tape);
}
