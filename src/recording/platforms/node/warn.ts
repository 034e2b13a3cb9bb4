import { writeSync } from 'node:fs';

const STDERR_FD = 2;

/**
 * Bypasses `process.stderr`, which in a worker writes through a main thread that may be blocked.
 */
export function warn(message: string): void {
  try {
    writeSync(STDERR_FD, `typetrace: ${message}\n`);
  } catch {
    // With stderr closed or full there is no one to tell.
  }
}
