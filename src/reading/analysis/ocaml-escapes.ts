const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/**
 * Matches a sequence of the escapes `\128` to `\255`. It matches an escaped backslash too, so that
 * the digits in `\\195` are not taken for an escape.
 */
const ESCAPES = /\\\\|(?:\\(?:12[89]|1[3-9]\d|2[0-4]\d|25[0-5]))+/g;

/** OCaml prints `ë` as its bytes, `\195\171`. This turns such escapes back into letters. */
export function withoutOcamlEscapes(text: string): string {
  return text.includes('\\') ? text.replace(ESCAPES, decode) : text;
}

function decode(escapes: string): string {
  if (escapes === '\\\\') return escapes;
  const bytes = Uint8Array.from(escapes.slice(1).split('\\'), Number);
  try {
    return UTF8.decode(bytes);
  } catch {
    // Bytes that are not UTF-8 stay as they were written.
    return escapes;
  }
}
