// Finds where a value starts and ends in text of no known format, such as JSON, a query string or
// what `console.log` has printed.
import {
  Char,
  codeAt,
  isBlank,
  isDigit,
  isOneOf,
  isQuote,
  isVisible,
  min,
  skipWhile,
  type Range,
} from './characters';

/** Bounds each look for the next word, so that a search stays linear. */
const MAX_GAP = 200;

/** Skips white space, and a terminal's colour codes. */
export function skipGap(text: string, start: number, limit: number, skipsLines: boolean): number {
  const end = min(limit, start + MAX_GAP);
  let index = start;
  while (index < end) {
    const code = codeAt(text, index);
    if (code === Char.Escape) index = skipWhile(text, index + 2, end, isColourParameter) + 1;
    else if (isBlank(code) || (skipsLines && !isVisible(code))) index++;
    else break;
  }
  return index;
}

/**
 * The inside of the string that opens at `start`, if one does. In JSON that is itself inside JSON,
 * the quotes are `\"`.
 */
export function quotedAt(text: string, start: number, limit: number): Range | undefined {
  const open = skipWhile(text, start, limit, (code) => code === Char.Backslash);
  const quote = codeAt(text, open);
  if (!isQuote(quote)) return undefined;
  const escapes = open - start;
  let backslashes = 0;
  for (let index = open + 1; index < limit; index++) {
    const code = codeAt(text, index);
    // Each level of quoting doubles the backslashes, and adds one before a quote.
    if (code === quote && backslashes % (2 * escapes + 2) === escapes) {
      return { start: open + 1, end: index - escapes };
    }
    backslashes = code === Char.Backslash ? backslashes + 1 : 0;
  }
  return { start: open + 1, end: limit };
}

/** The list or object that opens at `start`, if one does, with its brackets. */
export function bracketedAt(text: string, start: number, limit: number): Range | undefined {
  if (!isOneOf(codeAt(text, start), '[{')) return undefined;
  let depth = 0;
  for (let index = start; index < limit; index++) {
    const code = codeAt(text, index);
    // The bracket of a colour code is never closed.
    if (code === Char.Escape) index++;
    else if (code === Char.OpenBracket || code === Char.OpenBrace) depth++;
    else if (code === Char.CloseBracket || code === Char.CloseBrace) depth--;
    else if (isQuote(code) && codeAt(text, index - 1) !== Char.Backslash) {
      index = quotedAt(text, index, limit)!.end;
    }
    if (depth === 0) return { start, end: index + 1 };
  }
  return { start, end: limit };
}

/** A value with no quotes. It ends at white space, or at one of `stops`. */
export function wordAt(text: string, start: number, limit: number, stops: string): Range {
  let end = skipWhile(text, start, limit, (code) => isVisible(code) && !isOneOf(code, stops));
  while (end > start && isOneOf(codeAt(text, end - 1), ",;)}]'\\")) end--;
  return { start, end };
}

/** The rest of a line, which may be inside a string that `quote` closes. */
export function restOfLineAt(text: string, start: number, limit: number, quote: Char): Range {
  let end = start;
  for (; end < limit; end++) {
    const code = codeAt(text, end);
    if (code === Char.LineFeed || code === Char.CarriageReturn || code === quote) break;
    if (code === Char.Backslash && isOneOf(codeAt(text, end + 1), 'rn')) break;
  }
  return { start, end };
}

function isColourParameter(code: Char): boolean {
  return isDigit(code) || isOneOf(code, ';');
}
