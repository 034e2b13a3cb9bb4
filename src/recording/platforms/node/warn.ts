import { writeSync } from 'node:fs';

/** Writes past `process.stderr`, which in a worker waits on a main thread that may be blocked. */
export function warn(message: string): void {
  try {
    writeSync(2, `typetrace: ${message}\n`);
  } catch {
    // With stderr closed or full there is no one to tell.
  }
}
