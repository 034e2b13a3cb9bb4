import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { encodeRaw } from '../files/raw-text';
import { codeOf } from '../model/input-error';
import { showControls } from '../model/text';

const CHUNK_LENGTH = 1 << 16;

/** Our own words go to stderr, so that stdout is the program's or the trace's alone. */
export function say(message: string): void {
  process.stderr.write(`typetrace: ${showControls(message)}\n`);
}

/** A pipe gets the stored bytes. A terminal gets no control character that it would obey. */
export async function printLines(lines: Iterable<string>): Promise<void> {
  const encode = (text: string): Buffer =>
    process.stdout.isTTY ? Buffer.from(showControls(text)) : encodeRaw(text);
  function* chunks(): Generator<Buffer> {
    let text = '';
    try {
      for (const line of lines) {
        text += `${line}\n`;
        if (text.length < CHUNK_LENGTH) continue;
        yield encode(text);
        text = '';
      }
    } catch (error) {
      // What came before the damage is still worth having.
      process.stdout.write(encode(text));
      throw error;
    }
    yield encode(text);
  }
  try {
    await pipeline(Readable.from(chunks()), process.stdout, { end: false });
  } catch (error) {
    // The reader, such as `head`, has had enough.
    if (codeOf(error) !== 'EPIPE') throw error;
  }
}
