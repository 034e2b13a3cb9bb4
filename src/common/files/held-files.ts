// On Windows a file cannot be opened, renamed or deleted while another program holds it. Virus
// scanners, indexers and sync clients hold each new file for a moment, so the cure is to try again.
import { codeOf } from '../model/input-error';

/** A file that is deleted but still open gives EPERM, just as one that is forbidden does. */
const HELD_CODES = ['EBUSY', 'EPERM', 'EACCES', 'ENOTEMPTY'];
const PATIENCE_MS = 2000;
const LONGEST_PAUSE_MS = 50;

/** Whether a file operation may have failed only because another program holds the file. */
export function isHeld(error: unknown): boolean {
  return process.platform === 'win32' && HELD_CODES.includes(codeOf(error) ?? '');
}

/** Runs a file operation, and again while its file is held, for up to `patienceMs`. */
export function retryWhileHeld<T>(operation: () => T, patienceMs = PATIENCE_MS): T {
  // The pauses are added up, since a traced program may have replaced the clock.
  for (let waitedMs = 0; ;) {
    try {
      return operation();
    } catch (error) {
      if (!isHeld(error) || waitedMs >= patienceMs) throw error;
    }
    const pauseMs = Math.min(waitedMs + 1, LONGEST_PAUSE_MS);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    waitedMs += pauseMs;
  }
}
