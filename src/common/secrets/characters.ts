// What the files of this folder use to read text. They run inside the traced program, so they take
// their built-ins before it can patch them, and use no regular expression: each match would
// overwrite `RegExp.$1` and `RegExp.lastMatch`, which the program may be about to read.

function uncurry<Args extends unknown[], Result>(
  method: (...args: Args) => Result,
): (text: string, ...args: Args) => Result {
  return Function.prototype.call.bind(method) as (text: string, ...args: Args) => Result;
}

const charCodeAt = uncurry(String.prototype.charCodeAt);
const toUpperCase = uncurry(String.prototype.toUpperCase);
const toLowerCase = uncurry(String.prototype.toLowerCase);
export const slice = uncurry(String.prototype.slice);
export const indexOf = uncurry(String.prototype.indexOf);
export const { fromCharCode } = String;
export const { min } = Math;

export enum Char {
  /** What `codeAt` gives outside the text. */
  None = 0,
  Tab = 0x09,
  LineFeed = 0x0a,
  CarriageReturn = 0x0d,
  Escape = 0x1b,
  Space = 0x20,
  DoubleQuote = 0x22,
  Percent = 0x25,
  Quote = 0x27,
  Comma = 0x2c,
  Hyphen = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Colon = 0x3a,
  Equals = 0x3d,
  GreaterThan = 0x3e,
  At = 0x40,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  Underscore = 0x5f,
  Backtick = 0x60,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
  LastAscii = 0x7f,
}

/** A part of a text, from `start` up to but not including `end`. */
export interface Range {
  start: number;
  end: number;
}

export function codeAt(text: string, index: number): Char {
  return index >= 0 && index < text.length ? charCodeAt(text, index) : Char.None;
}

export const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;
export const isAsciiUpper = (code: number): boolean => code >= 0x41 && code <= 0x5a;
export const isAsciiLower = (code: number): boolean => code >= 0x61 && code <= 0x7a;
export const isAscii = (code: Char): boolean => code <= Char.LastAscii;
export const isLetter = (code: number): boolean => isAsciiLower(code) || isAsciiUpper(code);
export const isAlphanumeric = (code: number): boolean => isLetter(code) || isDigit(code);
/** False for white space and for control characters. */
export const isVisible = (code: Char): boolean => code > Char.Space;
export const isBlank = (code: Char): boolean => code === Char.Space || code === Char.Tab;

/** The characters of a name such as `x-api_key2`, which are also those of base64url. */
export function isNameCharacter(code: Char): boolean {
  return isAlphanumeric(code) || code === Char.Hyphen || code === Char.Underscore;
}

export function isQuote(code: Char): boolean {
  return code === Char.DoubleQuote || code === Char.Quote || code === Char.Backtick;
}

export function isOneOf(code: number, characters: string): boolean {
  for (let i = 0; i < characters.length; i++) if (charCodeAt(characters, i) === code) return true;
  return false;
}

export function lowerCaseOf(code: number): number {
  if (isAscii(code)) return isAsciiUpper(code) ? code + 0x20 : code;
  return charCodeAt(toLowerCase(fromCharCode(code)), 0);
}

export const isUpperCase = (code: number): boolean => lowerCaseOf(code) !== code;

export function isLowerCase(code: number): boolean {
  if (isAscii(code)) return isAsciiLower(code);
  return toUpperCase(fromCharCode(code)) !== fromCharCode(code);
}

export function hasAt(text: string, index: number, part: string): boolean {
  for (let i = 0; i < part.length; i++) {
    if (codeAt(text, index + i) !== codeAt(part, i)) return false;
  }
  return true;
}

/** Like `hasAt`, but the text may be in any case. `part` must be in lower case. */
export function hasAnyCaseAt(text: string, index: number, part: string): boolean {
  for (let i = 0; i < part.length; i++) {
    if (lowerCaseOf(codeAt(text, index + i)) !== charCodeAt(part, i)) return false;
  }
  return true;
}

/** The index of the first character from `start` on that fails `test`, or else `limit`. */
export function skipWhile(
  text: string,
  start: number,
  limit: number,
  test: (code: Char) => boolean,
): number {
  let index = start;
  while (index < limit && test(codeAt(text, index))) index++;
  return index;
}

/** Whether a word can start here. It can after an escape, such as `\n`, `%20` or a colour's. */
export function isAfterBoundary(text: string, index: number): boolean {
  const previous = codeAt(text, index - 1);
  if (!isAlphanumeric(previous)) return true;
  if (codeAt(text, index - 2) === Char.Backslash) return true;
  if (codeAt(text, index - 3) === Char.Percent) return true;
  const endsColour = codeAt(text, index - 4) === Char.OpenBracket && isOneOf(previous, 'm');
  return endsColour && codeAt(text, index - 5) === Char.Escape;
}
