// Finds the secrets whose place a standard fixes: in a URL, in an HTTP credential and in a PEM
// block. Each function is given a character that may announce one, and reads no further than `limit`.
import {
  Char,
  codeAt,
  hasAnyCaseAt,
  hasAt,
  indexOf,
  isAfterBoundary,
  isAlphanumeric,
  isDigit,
  isNameCharacter,
  isOneOf,
  isVisible,
  min,
  skipWhile,
  slice,
  fromCharCode,
  type Range,
} from './characters';
import { looksLikeCredential } from './credential-text';

/** In `https://NAME@host`, a name this long is a token. */
const MIN_USER_TOKEN_LENGTH = 20;
const MAX_UNESCAPED_PASSWORD_LENGTH = 100;
const MAX_PEM_LABEL_LENGTH = 40;
const MIN_BASIC_LENGTH = 4;
const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

const isInUrl = (code: Char): boolean => isVisible(code) && !isOneOf(code, '"<>`');
const isInAuthority = (code: Char): boolean => isInUrl(code) && !isOneOf(code, '/?#');
const isInCredential = (code: Char): boolean => isNameCharacter(code) || isOneOf(code, '.~+/=%:|');

/** `colon` is the index of the colon in `://`. */
export function urlPasswordAt(text: string, colon: number, limit: number): Range | undefined {
  const start = colon + '://'.length;
  if (codeAt(text, start) === Char.OpenBracket) return undefined;
  const end = skipWhile(text, start, limit, isInAuthority);
  const userEnd = skipWhile(text, start, end, (code) => code !== Char.Colon);
  let at = end - 1;
  while (at >= start && codeAt(text, at) !== Char.At) at--;
  if (at > userEnd + 1) return { start: userEnd + 1, end: at };
  const isToken = at - start >= MIN_USER_TOKEN_LENGTH && looksLikeCredential(text, start, at);
  if (isToken && indexOf(slice(text, start, at), '@') < 0) return { start, end: at };

  const portEnd = skipWhile(text, userEnd + 1, end, isDigit);
  const isPort = portEnd > userEnd + 1 && !isAlphanumeric(codeAt(text, portEnd));
  if (userEnd === end || isPort || at > userEnd) return undefined;
  // What follows the colon is no port. It may be a password that goes on past the limit, or one
  // with a `/`, `?` or `#` that should have been escaped.
  if (end === limit && limit < text.length) return { start: userEnd + 1, end };
  const searchEnd = min(limit, end + MAX_UNESCAPED_PASSWORD_LENGTH);
  const laterAt = skipWhile(text, end, searchEnd, (code) => isInUrl(code) && code !== Char.At);
  const isPassword = end > userEnd + 1 && codeAt(text, laterAt) === Char.At;
  return isPassword ? { start: userEnd + 1, end: laterAt } : undefined;
}

/** `space` is the index of the space in `Bearer …` or `Basic …`. */
export function httpCredentialAt(text: string, space: number, limit: number): Range | undefined {
  const isBearer = hasAnyCaseAt(text, space - 'bearer'.length, 'bearer');
  if (!isBearer && !hasAnyCaseAt(text, space - 'basic'.length, 'basic')) return undefined;
  const schemeStart = space - (isBearer ? 'bearer' : 'basic').length;
  if (!isAfterBoundary(text, schemeStart)) return undefined;
  const start = space + 1;
  const end = skipWhile(text, start, limit, isInCredential);
  if (end === start) return undefined;
  // Both words are also English, so what follows must look the part, or be all that there is.
  const isWholeText = schemeStart === 0 && end === text.length;
  const isSecret = isBearer
    ? looksLikeCredential(text, start, end) || (isWholeText && !hasAnyCaseAt(text, start, 'token'))
    : encodesUserAndPassword(text, start, end) ||
      (isWholeText && looksLikeCredential(text, start, end));
  return isSecret ? { start, end } : undefined;
}

/** `start` is the index of `-----BEGIN`. The lines that begin and end the block stay. */
export function privateKeyAt(text: string, start: number, limit: number): Range | undefined {
  if (!hasAt(text, start, '-----BEGIN ')) return undefined;
  const labelStart = start + '-----BEGIN '.length;
  const labelLimit = labelStart + MAX_PEM_LABEL_LENGTH;
  const labelEnd = skipWhile(text, labelStart, labelLimit, (code) => code !== Char.Hyphen);
  if (indexOf(slice(text, labelStart, labelEnd), 'PRIVATE KEY') < 0) return undefined;
  const bodyStart = labelEnd + '-----'.length;
  let end = bodyStart;
  while (end < limit && !hasAt(text, end, '-----END')) end++;
  return end > bodyStart ? { start: bodyStart, end } : undefined;
}

/** Whether the range is base64 for a text that has a colon, as `user:password` does. */
function encodesUserAndPassword(text: string, start: number, end: number): boolean {
  let bits = 0;
  let bitCount = 0;
  let hasColon = false;
  let index = start;
  for (; index < end; index++) {
    const digit = indexOf(BASE64_DIGITS, fromCharCode(codeAt(text, index)));
    if (digit < 0) break;
    bits = ((bits << 6) | digit) & 0xffff;
    bitCount += 6;
    if (bitCount < 8) continue;
    bitCount -= 8;
    const byte: Char = (bits >> bitCount) & 0xff;
    // Only the password may go beyond ASCII. Else many an English word would pass.
    if (byte < Char.Space || (byte > Char.LastAscii && !hasColon)) return false;
    hasColon ||= byte === Char.Colon;
  }
  return hasColon && index - start >= MIN_BASIC_LENGTH;
}
