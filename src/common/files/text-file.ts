import { readFileSync } from 'node:fs';
import { cannotRead } from '../model/input-error';
import { isFile } from './folders';

/** Decodes by the byte-order mark, which it drops; UTF-8 when there is none. */
export function decodeText(
  bytes: Buffer,
  decodeUtf8: (bytes: Buffer) => string = (utf8) => utf8.toString(),
): string {
  const [first, second, third] = bytes;
  if (first === 0xff && second === 0xfe) return bytes.toString('utf16le', 2);
  if (first === 0xfe && second === 0xff) {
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

/** Whether `code` is what Node reads from the file, and so has been through no compiler. */
export function isAsSaved(code: string, path: string): boolean {
  const withoutMark = (text: string): string => text.replace(/^\uFEFF/, '');
  return isFile(path) && withoutMark(code) === withoutMark(readFileSync(path, 'utf8'));
}
