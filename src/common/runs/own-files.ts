// Finds and deletes traces. We delete or replace a file only if its content shows that we wrote it.
import { existsSync, lstatSync } from 'node:fs';
import { isHeld } from '../files/held-files';
import { remove, vacate } from '../files/remove';
import { InputError, messageOf } from '../model/input-error';
import { readRunRecord } from './run-record';
import { nthTracePath } from './trace-name';
import { isRunning, processOf } from './writer-process';

const HELD_CAUSE = 'another program has it open, or it is protected';

/** The id of the run that wrote `path`, if the file is a trace in our own format. */
export function runIdOf(path: string): string | undefined {
  return readRunRecord(path)?.id;
}

/** The PID of the process that is still recording to `path`, if there is one. */
function recordingPidOf(path: string): number | undefined {
  const record = readRunRecord(path);
  if (!record || record.exit_code !== undefined || record.closed !== undefined) return undefined;
  return isRunning(processOf(record)) ? record.pid : undefined;
}

/**
 * Deletes a trace, its rollback journal and its lock. The trace goes first: if Windows refuses to
 * delete it, it must not be left without its rollback journal.
 */
export function removeTrace(path: string): void {
  vacate(path);
  vacate(`${path}-journal`);
  remove(`${path}.lock`);
}

/** The traces of a run with `--out`. Such a run has no index, so they are found by their names. */
export function filesOfRun(first: string, id: string): string[] {
  const files: string[] = [];
  for (let n = 1; existsSync(nthTracePath(first, n)); n++) files.push(nthTracePath(first, n));
  return files.filter((file) => runIdOf(file) === id);
}

/**
 * Makes room for a run that is to write to `out`, by deleting the traces of the last run that did.
 * If another process is still recording to those, `refuse` throws, and `keep` leaves them alone, so
 * that the new run takes the next free name, such as `out.2.db`.
 */
export function clearOutput(out: string, ifInUse: 'refuse' | 'keep' = 'refuse'): void {
  try {
    const stats = lstatSync(out, { throwIfNoEntry: false });
    if (!stats) return;
    const id = runIdOf(out);
    const isEmptyFile = stats.isFile() && stats.size === 0;
    if (!id && !isEmptyFile) {
      throw new Error('it exists, and is not a trace that Typetrace wrote');
    }
    const files = id ? filesOfRun(out, id) : [out];
    const recordingPid = files.map(recordingPidOf).find((pid) => pid && pid !== process.pid);
    if (!recordingPid) files.forEach(removeTrace);
    else if (ifInUse === 'refuse')
      throw new Error(`process ${recordingPid} is still recording to it`);
  } catch (error) {
    throw new InputError(
      `Cannot write to ${out}: ${isHeld(error) ? HELD_CAUSE : messageOf(error)}.`,
    );
  }
}
