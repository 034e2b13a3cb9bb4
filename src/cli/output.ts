import { fstatSync } from 'node:fs';
import { encodeRaw } from '../common/files/raw-text';
import { describeError, isBug, stackOf } from '../common/model/bugs';
import { codeOf } from '../common/model/input-error';
import { showControls } from '../common/model/text';

const CHUNK_LENGTH = 1 << 16;
/** What has been found is not held back for longer than this, while more is looked for. */
const HOLD_MS = 100;
const PROGRESS = { afterMs: 400, everyMs: 100 };

/** Our own words go to stderr, so that stdout is the program's or the trace's alone. */
export function say(message: string): void {
  progress.clear();
  process.stderr.write(`typetrace: ${showControls(message)}\n`);
}

/** Bad input gets its message. A bug of ours is called one, and gets its stack. */
export function sayError(error: unknown, lead = ''): void {
  say(lead + describeError(error) + (isBug(error) ? `\n${stackOf(error)}` : ''));
}

/** A line on stderr that says how far a slow command has come, if that is a terminal. */
export const progress = {
  dueMs: PROGRESS.afterMs,
  isShown: false,
  show(this: void, share: number): void {
    if (performance.now() < progress.dueMs || !process.stderr.isTTY) return;
    progress.dueMs = performance.now() + PROGRESS.everyMs;
    progress.isShown = true;
    process.stderr.write(`\rtypetrace: reading, ${Math.floor(100 * share)}%\x1b[K`);
  },
  clear(): void {
    if (progress.isShown) process.stderr.write('\r\x1b[K');
    progress.isShown = false;
  },
};

/** A pipe counts when stderr is a terminal, since `| head` ends up there too. */
function mayReachTerminal(): boolean {
  return process.stdout.isTTY || (process.stderr.isTTY && !fstatSync(1).isFile());
}

/**
 * Writes as fast as stdout is read, and stops when its reader has had enough. A file or a script
 * gets the stored bytes. A terminal gets no control character that it would obey.
 */
export async function print(pieces: Iterable<string>): Promise<void> {
  const isGuarded = mayReachTerminal();
  let text = '';
  const flush = (): Promise<Error | null | undefined> => {
    const bytes = isGuarded ? Buffer.from(showControls(text)) : encodeRaw(text);
    text = '';
    progress.clear();
    return new Promise((resolve) => process.stdout.write(bytes, resolve));
  };
  let [failure, dueMs, count] = [undefined as Error | null | undefined, 0, 0];
  try {
    for (const piece of pieces) {
      text += piece;
      const isDue = (count++ < 100 || count % 64 === 0) && performance.now() >= dueMs;
      if (text.length < CHUNK_LENGTH && !isDue) continue;
      if ((failure = await flush())) break;
      [dueMs, count] = [performance.now() + HOLD_MS, 0];
    }
  } finally {
    // What came before any damage is still worth having.
    failure ??= await flush();
  }
  if (failure && codeOf(failure) !== 'EPIPE') throw failure;
}

export function printLines(lines: Iterable<string>): Promise<void> {
  function* pieces(): Generator<string> {
    for (const line of lines) yield `${line}\n`;
  }
  return print(pieces());
}
