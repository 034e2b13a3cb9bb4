// On Windows a file cannot be opened, renamed or deleted while another program holds it. Virus
// scanners, indexers and sync clients hold each new file for a moment, so we wait and try again.
import { codeOf } from '../model/input-error';
import { sleepSync } from './sleep';

/** EPERM may mean a lack of permission, but a file that is deleted and still open gives it too. */
const HELD_CODES = ['EBUSY', 'EPERM', 'EACCES', 'ENOTEMPTY'];
const DEFAULT_TIMEOUT_MS = 2000;
const LONGEST_PAUSE_MS = 50;

/** Whether a file operation may have failed only because another program holds the file. */
export function isHeld(error: unknown): boolean {
  return process.platform === 'win32' && HELD_CODES.includes(codeOf(error) ?? '');
}

/** Runs a file operation, and repeats it for up to `timeoutMs` while its file is held. */
export function retryWhileHeld<T>(operation: () => T, timeoutMs = DEFAULT_TIMEOUT_MS): T {
  // We add up the pauses and do not read the clock, which a traced program may have faked.
  let waitedMs = 0;
  while (true) {
    try {
      return operation();
    } catch (error) {
      if (!isHeld(error) || waitedMs >= timeoutMs) throw error;
    }
    const pauseMs = Math.min(waitedMs + 1, LONGEST_PAUSE_MS);
    sleepSync(pauseMs);
    waitedMs += pauseMs;
  }
}
