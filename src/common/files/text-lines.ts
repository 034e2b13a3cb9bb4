import { closeSync, openSync, readSync } from 'node:fs';
import { cannotRead } from '../model/input-error';
import { decodeRaw } from './raw-text';

const CHUNK_BYTES = 1 << 16;
const MAX_CHARACTER_BYTES = 4;
/** A longer line is split into several. */
const MAX_LINE_LENGTH = 1 << 22;

type Encoding = 'utf8' | 'utf16le' | 'utf16be';

/**
 * Streams the lines of a file of any size, in UTF-8 or UTF-16 and with any kind of line end.
 * `onProgress` gets the number of bytes that have been read so far.
 */
export function* textLines(path: string, onProgress?: (bytes: number) => void): Generator<string> {
  let partialLine = '';
  let lineEnd: string | undefined;
  for (const text of textChunks(path, onProgress)) {
    lineEnd ??= lineEndIn(text);
    const lines = text.split(lineEnd ?? '\n');
    lines[0] = partialLine + lines[0];
    partialLine = lines.at(-1)!.length > MAX_LINE_LENGTH ? '' : lines.pop()!;
    for (const line of lines) yield withoutReturns(line);
  }
  if (partialLine) yield withoutReturns(partialLine);
}

/** A `\r` at the very end of a chunk decides nothing, since the next chunk may start with `\n`. */
function lineEndIn(text: string): string | undefined {
  if (text.includes('\n')) return '\n';
  return /\r./.test(text) ? '\r' : undefined;
}

/** Drops the carriage returns at the end of a line. */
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
    let position = 0;
    while (true) {
      const bytes = buffer.subarray(0, readSync(fd, buffer, 0, CHUNK_BYTES, position));
      encoding ??= encodingOf(bytes);
      const whole = encoding === 'utf8' ? wholeCharacters(bytes) : wholeCodeUnits(bytes);
      if (whole.length === 0) return;
      if (encoding === 'utf16be') whole.swap16();
      const text = encoding === 'utf8' ? decodeRaw(whole) : whole.toString('utf16le');
      yield position === 0 ? text.replace(/^\uFEFF/, '') : text;
      position += whole.length;
      onProgress?.(position);
    }
  } finally {
    closeSync(fd);
  }
}

/**
 * Goes by the byte-order mark. With no mark, Latin text in UTF-16 shows by every other byte being
 * 0.
 */
function encodingOf([a, b, c, d]: Buffer): Encoding {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && d === 0)) return 'utf16le';
  if ((a === 0xfe && b === 0xff) || (b && a === 0 && c === 0)) return 'utf16be';
  return 'utf8';
}

/**
 * A full chunk may end in the middle of a character, so its last character is left for the next.
 */
function wholeCharacters(bytes: Buffer): Buffer {
  if (bytes.length < CHUNK_BYTES) return bytes;
  const isContinuationByte = (byte: number): boolean => (byte & 0xc0) === 0x80;
  let end = bytes.length - 1;
  while (end > bytes.length - MAX_CHARACTER_BYTES && isContinuationByte(bytes[end]!)) end--;
  return bytes.subarray(0, end);
}

function wholeCodeUnits(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.length - (bytes.length % 2));
}
