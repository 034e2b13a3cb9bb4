/** The first `length` code units or, if that would split a surrogate pair, one fewer. */
export function prefixOf(text: string, length: number): string {
  const splitsPair = (text.codePointAt(length - 1) ?? 0) > 0xffff;
  return text.slice(0, splitsPair ? length - 1 : length);
}

/** At most `length` code units, the last being `…` if any were cut. */
export function abbreviate(text: string, length: number): string {
  return text.length <= length ? text : prefixOf(text, length - 1) + '…';
}

/** Replaces control characters, except tabs and line feeds, with visible signs such as `␛`. */
export function showControls(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, (control) => {
    const code = control.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : `\\x${code.toString(16)}`;
  });
}

export function plural(count: number, singular: string, many = singular + 's'): string {
  return `${count} ${count === 1 ? singular : many}`;
}

/** Line ends as an editor sees them. JavaScript's U+2028 and U+2029 are not among them. */
export const LINE_END = /\r\n|\r|\n/g;

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
