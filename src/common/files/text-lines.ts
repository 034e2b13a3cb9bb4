import { closeSync, openSync, readSync } from 'node:fs';
import { cannotRead } from '../model/input-error';
import { decodeRaw } from './raw-text';

const CHUNK_BYTES = 1 << 16;
/** A longer line is read as several. */
const MAX_LINE_LENGTH = 1 << 22;

/** The lines of a file of any size, however it was saved. `onProgress` gets the bytes read so far. */
export function* textLines(path: string, onProgress?: (bytes: number) => void): Generator<string> {
  let [rest, lineEnd]: [string, string | undefined] = ['', undefined];
  for (const text of textChunks(path, onProgress)) {
    lineEnd ??= text.includes('\n') ? '\n' : /\r./.test(text) ? '\r' : undefined;
    const lines = text.split(lineEnd ?? '\n');
    lines[0] = rest + lines[0];
    rest = lines.at(-1)!.length > MAX_LINE_LENGTH ? '' : lines.pop()!;
    for (const line of lines) yield withoutReturns(line);
  }
  if (rest) yield withoutReturns(rest);
}

export function withoutReturns(line: string): string {
  let end = line.length;
  while (line[end - 1] === '\r') end--;
  return line.slice(0, end);
}

function* textChunks(path: string, onProgress?: (bytes: number) => void): Generator<string> {
  let fd: number;
  try {
    fd = openSync(path, 'r');
  } catch (error) {
    throw cannotRead(path, error);
  }
  try {
    let encoding: Encoding | undefined;
    const buffer = Buffer.alloc(CHUNK_BYTES);
    for (let at = 0, read; (read = readSync(fd, buffer, 0, CHUNK_BYTES, at)) > 0;) {
      const bytes = buffer.subarray(0, read);
      encoding ??= encodingOf(bytes);
      const whole = encoding === 'utf8' ? wholeCharacters(bytes) : bytes.subarray(0, read & ~1);
      if (whole.length === 0) return;
      if (encoding === 'utf16be') whole.swap16();
      const text = encoding === 'utf8' ? decodeRaw(whole) : whole.toString('utf16le');
      yield at === 0 ? text.replace(/^\uFEFF/, '') : text;
      at += whole.length;
      onProgress?.(at);
    }
  } finally {
    closeSync(fd);
  }
}

type Encoding = 'utf8' | 'utf16le' | 'utf16be';

/** By the byte-order mark or, with none, by the zero bytes of Latin text. */
function encodingOf([a, b, c, d]: Buffer): Encoding {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && d === 0)) return 'utf16le';
  return (a === 0xfe && b === 0xff) || (b && a === 0 && c === 0) ? 'utf16be' : 'utf8';
}

/** Leaves a character that a full chunk may have split for the next one. */
function wholeCharacters(bytes: Buffer): Buffer {
  if (bytes.length < CHUNK_BYTES) return bytes;
  let end = bytes.length - 1;
  while (end > bytes.length - 4 && (bytes[end]! & 0xc0) === 0x80) end--;
  return bytes.subarray(0, end);
}
