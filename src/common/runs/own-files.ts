// We delete or replace a file only when its own bytes say that we wrote it.
import { existsSync, lstatSync } from 'node:fs';
import { isHeld } from '../files/held-files';
import { remove, vacate } from '../files/remove';
import { InputError, messageOf } from '../model/input-error';
import { readRunRecord } from './run-record';
import { nthTracePath } from './trace-name';
import { isRunning, processOf } from './writer-process';

const HELD = 'another program has it open, or it is protected';

/** The id of the run that wrote `path`, if that is a native trace. */
export function runIdOf(path: string): string | undefined {
  return readRunRecord(path)?.id;
}

/** The PID of the process that is still recording to `path`, if there is one. */
function writerOf(path: string): number | undefined {
  const record = readRunRecord(path);
  if (!record || record.exit_code !== undefined || record.closed !== undefined) return undefined;
  return isRunning(processOf(record)) ? record.pid : undefined;
}

/** The trace goes first: if Windows will not let go of it, it still needs its journal. */
export function removeTrace(path: string): void {
  vacate(path);
  vacate(`${path}-journal`);
  remove(`${path}.lock`);
}

/** The files of the run `id`, whose first file is `first`. */
export function filesOfRun(first: string, id: string): string[] {
  const files: string[] = [];
  for (let n = 1; existsSync(nthTracePath(first, n)); n++) files.push(nthTracePath(first, n));
  return files.filter((file) => runIdOf(file) === id);
}

/**
 * Makes way for a run that writes to `out`, by deleting the run that last did. If another process
 * is still writing that, `ifInUse` either refuses, or keeps it so that the new run takes `x.2.db`.
 */
export function clearOutput(out: string, ifInUse: 'refuse' | 'keep' = 'refuse'): void {
  try {
    const stats = lstatSync(out, { throwIfNoEntry: false });
    if (!stats) return;
    const id = runIdOf(out);
    if (!id && !(stats.isFile() && stats.size === 0)) {
      throw new Error('it exists, and is not a trace that Typetrace wrote');
    }
    const files = id ? filesOfRun(out, id) : [out];
    const writer = files.map(writerOf).find((pid) => pid && pid !== process.pid);
    if (!writer) files.forEach(removeTrace);
    else if (ifInUse === 'refuse') throw new Error(`process ${writer} is still recording to it`);
  } catch (error) {
    throw new InputError(`Cannot write to ${out}: ${isHeld(error) ? HELD : messageOf(error)}.`);
  }
}
