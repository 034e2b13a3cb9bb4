// OCaml's strings are bytes. To carry them through JavaScript unharmed, a byte that is not valid
// UTF-8 becomes the lone surrogate U+DC00 + byte, as in Python's "surrogateescape".
import { isUtf8 } from 'node:buffer';

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function decodeRaw(data: Uint8Array): string {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  if (isUtf8(bytes)) return bytes.toString();
  let text = '';
  let offset = 0;
  while (offset < bytes.length) {
    const leadByte = bytes.readUInt8(offset);
    const length = sequenceLength(leadByte);
    const character = bytes.subarray(offset, offset + length);
    const isValid = isUtf8(character);
    text += isValid ? character.toString() : String.fromCharCode(ESCAPE_BASE + leadByte);
    offset += isValid ? length : 1;
  }
  return text;
}

/** How many bytes a UTF-8 character has, if it starts with this byte. */
function sequenceLength(leadByte: number): number {
  if (leadByte < 0x80) return 1;
  if (leadByte < 0xe0) return 2;
  return leadByte < 0xf0 ? 3 : 4;
}

export function encodeRaw(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  // `split` puts each captured escape at an odd index.
  return Buffer.concat(
    text
      .split(ESCAPED_BYTE)
      .map((part, i) => (i % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part))),
  );
}
