import { fstatSync } from 'node:fs';
import { encodeRaw } from '../common/files/raw-text';
import { describeError, isBug, stackOf } from '../common/model/bugs';
import { codeOf } from '../common/model/input-error';
import { showControls } from '../common/model/text';

const CHUNK_LENGTH = 1 << 16;
/**
 * Output is buffered for about this long at most, so a slow search shows each match as it is found.
 */
const MAX_BUFFERING_MS = 100;
/**
 * Reading the clock for every piece is slow. After a run of this many, it is read only now and
 * then.
 */
const PIECES_ALWAYS_TIMED = 100;
const PIECES_PER_CLOCK_READ = 64;
const PROGRESS_DELAY_MS = 400;
const PROGRESS_INTERVAL_MS = 100;
const STDOUT_FD = 1;

/** Prints a message of ours. It goes to stderr, since stdout is for the program or the trace. */
export function say(message: string): void {
  progress.clear();
  process.stderr.write(`typetrace: ${showControls(message)}\n`);
}

/** For bad input, prints only the message. For a bug of ours, says so and adds the stack. */
export function sayError(error: unknown, prefix = ''): void {
  say(prefix + describeError(error) + (isBug(error) ? `\n${stackOf(error)}` : ''));
}

/** The line that says how far a slow command has come. It is shown only if stderr is a terminal. */
export const progress = {
  dueMs: PROGRESS_DELAY_MS,
  isShown: false,
  show(this: void, share: number): void {
    if (performance.now() < progress.dueMs || !process.stderr.isTTY) return;
    progress.dueMs = performance.now() + PROGRESS_INTERVAL_MS;
    progress.isShown = true;
    process.stderr.write(`\rtypetrace: reading, ${Math.floor(100 * share)}%\x1b[K`);
  },
  clear(): void {
    if (progress.isShown) process.stderr.write('\r\x1b[K');
    progress.isShown = false;
  },
};

/** If stderr is a terminal, piped output probably ends up there too, as it does with `| head`. */
function mayReachTerminal(): boolean {
  return process.stdout.isTTY || (process.stderr.isTTY && !fstatSync(STDOUT_FD).isFile());
}

/**
 * Writes to stdout no faster than it is read, and stops if its reader closes the pipe. A file or a
 * script gets the exact bytes that were stored. For a terminal, control characters are made
 * visible.
 */
export async function print(pieces: Iterable<string>): Promise<void> {
  const showsControls = mayReachTerminal();
  let buffered = '';
  const flush = (): Promise<Error | null | undefined> => {
    const bytes = showsControls ? Buffer.from(showControls(buffered)) : encodeRaw(buffered);
    buffered = '';
    progress.clear();
    return new Promise((resolve) => process.stdout.write(bytes, resolve));
  };
  let writeError: Error | null | undefined;
  let flushDueMs = 0;
  let pieceCount = 0;
  try {
    for (const piece of pieces) {
      buffered += piece;
      pieceCount++;
      const readsClock =
        pieceCount <= PIECES_ALWAYS_TIMED || pieceCount % PIECES_PER_CLOCK_READ === 0;
      const isDue = readsClock && performance.now() >= flushDueMs;
      if (buffered.length < CHUNK_LENGTH && !isDue) continue;
      writeError = await flush();
      if (writeError) break;
      flushDueMs = performance.now() + MAX_BUFFERING_MS;
      pieceCount = 0;
    }
  } finally {
    // Even if `pieces` has thrown because the trace is damaged, what came before is worth printing.
    writeError ??= await flush();
  }
  if (writeError && codeOf(writeError) !== 'EPIPE') throw writeError;
}

export function printLines(lines: Iterable<string>): Promise<void> {
  function* pieces(): Generator<string> {
    for (const line of lines) yield `${line}\n`;
  }
  return print(pieces());
}
