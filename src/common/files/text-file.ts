import { readFileSync } from 'node:fs';
import { cannotRead } from '../model/input-error';
import { isFile } from './folders';

/**
 * Decodes UTF-8 or UTF-16, as the byte-order mark says, and drops the mark. With none it is UTF-8.
 */
export function decodeText(
  bytes: Buffer,
  decodeUtf8: (bytes: Buffer) => string = (utf8) => utf8.toString(),
): string {
  const [first, second, third] = bytes;
  if (first === 0xff && second === 0xfe) return bytes.toString('utf16le', 2);
  if (first === 0xfe && second === 0xff) {
    // Node decodes only little-endian UTF-16. The bytes are copied because `swap16` works in place.
    const wholeUnits = Buffer.from(bytes.subarray(2, bytes.length & ~1));
    return wholeUnits.swap16().toString('utf16le');
  }
  const hasMark = first === 0xef && second === 0xbb && third === 0xbf;
  return decodeUtf8(hasMark ? bytes.subarray(3) : bytes);
}

export function readTextFile(path: string): string {
  try {
    return decodeText(readFileSync(path));
  } catch (error) {
    throw cannotRead(path, error);
  }
}

/**
 * Whether `code` is the file's text on disk, which shows that no tool has compiled it on the way.
 */
export function isTextOnDisk(code: string, path: string): boolean {
  const withoutMark = (text: string): string => text.replace(/^\uFEFF/, '');
  return isFile(path) && withoutMark(code) === withoutMark(readFileSync(path, 'utf8'));
}
