// Finds the values that follow a secret's name in text: `password=x`, `"password": "x"`,
// `Cookie: x`, `--password x`, `<password>x<` and `'x-api-key', 'x'`.
import {
  Char,
  codeAt,
  hasAnyCaseAt,
  hasAt,
  indexOf,
  isAlphanumeric,
  isBlank,
  isDigit,
  isLetter,
  isNameCharacter,
  isOneOf,
  isQuote,
  isVisible,
  min,
  skipWhile,
  slice,
  type Range,
} from './characters';
import { isWorkingFolder, looksLikeCredential } from './credential-text';
import { Secrecy, secrecyOfEnding } from './secret-names';
import { bracketedAt, quotedAt, restOfLineAt, skipGap, wordAt } from './value-extent';
import { NOT_FOUND, startOfWholeWordBefore, wordList, type WordList } from './words';

export const REDACTED = '<redacted>';

const MAX_LABEL_LENGTH = 64;
/** What may come between a name and its `:` or `=`: a few spaces, or the `\"` of nested JSON. */
const MAX_LABEL_CLOSERS = 8;
const MIN_QUERY_KEY_LENGTH = 16;

/** The values of these headers have spaces in them. */
const HEADERS = wordList(['cookie', 'cookies', 'authorization']);
/** Only in a query string are these likely to be secrets. */
const QUERY_KEYS = wordList(['key', 'sig', 'signature', 'code']);
const SCHEMES = ['bearer ', 'basic ', 'digest ', 'token '];
/** These are no secrets: constants, types, and the first word of `password: must be longer`. */
const PLAIN_WORDS =
  ' true false null undefined string number a an the is was must should cannot can could no not' +
  ' too expected required missing invalid ';
const MAX_PLAIN_WORD_LENGTH = 'undefined'.length;

/** `sign` is the index of a `:` or an `=`. */
export function assignedValueAt(
  text: string,
  sign: number,
  limit: number,
  words: WordList,
): Range | undefined {
  const labelEnd = endOfLabel(text, sign);
  const secrecy = secrecyOfEnding(text, labelEnd, words);
  const isEquals = codeAt(text, sign) === Char.Equals;
  if (secrecy === Secrecy.None) return isEquals ? queryKeyAt(text, sign, limit) : undefined;

  const next = codeAt(text, sign + 1);
  const isArrow = isEquals && next === Char.GreaterThan;
  // `'password' => 'x'` is an entry of a map, but `password => …` and `password == …` are code.
  if (isArrow ? !isQuote(codeAt(text, labelEnd)) : next === codeAt(text, sign)) return undefined;
  // In `password= user=ann`, the password is empty.
  if (isEquals && labelEnd === sign && isBlank(next)) return undefined;
  const start = skipGap(text, sign + (isArrow ? 2 : 1), limit, false);
  const quoted = quotedAt(text, start, limit);
  if (isWorkingFolder(text, labelEnd, text, quoted?.start ?? start)) return undefined;
  if (quoted) return closesString(text, labelEnd, start) ? undefined : judge(text, quoted, secrecy);
  const bracketed = secrecy === Secrecy.Certain ? bracketedAt(text, start, limit) : undefined;
  return bracketed ?? bareValueAt(text, labelEnd, start, limit, secrecy, isEquals);
}

/** `start` is the index of the `--` of a flag, whose value may be the next word. */
export function flagValueAt(
  text: string,
  start: number,
  limit: number,
  words: WordList,
): Range | undefined {
  if (isNameCharacter(codeAt(text, start - 1)) || hasAt(text, start, '--no-')) return undefined;
  const flagEnd = skipWhile(text, start, start + MAX_LABEL_LENGTH, isNameCharacter);
  if (codeAt(text, flagEnd) !== Char.Space) return undefined;
  const secrecy = secrecyOfEnding(text, flagEnd, words);
  const valueStart = skipGap(text, flagEnd, limit, false);
  if (secrecy === Secrecy.None || hasAt(text, valueStart, '--')) return undefined;
  const value = quotedAt(text, valueStart, limit) ?? wordAt(text, valueStart, limit, '"');
  return isPlainWord(text, value) ? undefined : judgeOption(text, value, secrecy);
}

/** `comma` follows a quote, as in `['cookie', 'x']` or `{ name: 'password', value: 'x' }`. */
export function listedValueAt(
  text: string,
  comma: number,
  limit: number,
  words: WordList,
): Range | undefined {
  const labelEnd = endOfLabel(text, comma);
  const secrecy = secrecyOfEnding(text, labelEnd, words);
  if (secrecy === Secrecy.None) return undefined;
  if (!isQuote(codeAt(text, startOfLabel(text, labelEnd) - 1))) return undefined;
  const start = skipGap(text, comma + 1, limit, true);
  const keyStart = skipWhile(text, start, min(limit, start + 2), isLabelCloser);
  const sign = skipWhile(text, keyStart + 5, min(limit, keyStart + 7), isLabelCloser);
  const hasKey = hasAnyCaseAt(text, keyStart, 'value') && codeAt(text, sign) === Char.Colon;
  const value = quotedAt(text, hasKey ? skipGap(text, sign + 1, limit, false) : start, limit);
  // A list may well be one of names, such as `['password', 'email']`.
  return (
    value && judge(text, value, hasKey || isHeader(text, labelEnd) ? secrecy : Secrecy.Possible)
  );
}

/** `tagEnd` is the index of the `>` of an XML tag. */
export function elementValueAt(
  text: string,
  tagEnd: number,
  limit: number,
  words: WordList,
): Range | undefined {
  const secrecy = secrecyOfEnding(text, tagEnd, words);
  if (secrecy === Secrecy.None) return undefined;
  if (!isOneOf(codeAt(text, startOfLabel(text, tagEnd) - 1), '<:')) return undefined;
  const end = skipWhile(text, tagEnd + 1, limit, (code) => !isOneOf(code, '<>'));
  const isClosed = hasAt(text, end, '</') || (end === limit && limit < text.length);
  return isClosed ? judge(text, { start: tagEnd + 1, end }, secrecy) : undefined;
}

/** A `token` in a URL or on a command line is never a lexer's, but `--max-tokens` is a count. */
export function judgeOption(text: string, value: Range, secrecy: Secrecy): Range | undefined {
  const isNumber = skipWhile(text, value.start, value.end, isDigit) === value.end;
  return judge(text, value, isNumber ? secrecy : Secrecy.Certain);
}

function judge(text: string, value: Range, secrecy: Secrecy): Range | undefined {
  if (value.end <= value.start) return undefined;
  const isSecret = secrecy === Secrecy.Certain || looksLikeCredential(text, value.start, value.end);
  return isSecret ? value : undefined;
}

function bareValueAt(
  text: string,
  labelEnd: number,
  valueStart: number,
  limit: number,
  secrecy: Secrecy,
  isEquals: boolean,
): Range | undefined {
  const labelStart = startOfLabel(text, labelEnd);
  const before = codeAt(text, labelStart - 1);
  // This is a path, as in `/etc/passwd: no such file` or `src/auth/jwt:12:3`.
  if (before === Char.Slash && !isEquals) return undefined;
  const isJson = isQuote(codeAt(text, labelEnd)) || codeAt(text, labelEnd) === Char.Backslash;
  const start = valueStart + schemeLengthAt(text, valueStart);
  const word = wordAt(text, start, limit, isEquals ? '"&;' : isJson ? '",}' : '"');
  if (start === valueStart && isPlainWord(text, word)) return undefined;
  const certainty = start > valueStart ? Secrecy.Certain : secrecy;
  if (isEquals) {
    const isOption = isOneOf(before, '?&') || hasAt(text, labelStart, '--');
    return isOption ? judgeOption(text, word, certainty) : judge(text, word, certainty);
  }
  const fillsLine = !isJson && (isHeader(text, labelEnd) || startsLine(text, labelStart));
  if (!fillsLine || certainty !== Secrecy.Certain) return judge(text, word, certainty);
  const quote = isQuote(before) ? before : Char.LineFeed;
  // An object that is printed on several lines has a comma after each number.
  const isLastWord = hasAt(text, skipGap(text, word.end, limit, false), ',\n');
  return judge(text, isLastWord ? word : restOfLineAt(text, start, limit, quote), certainty);
}

function queryKeyAt(text: string, sign: number, limit: number): Range | undefined {
  if (startOfWholeWordBefore(text, sign, QUERY_KEYS) === NOT_FOUND) return undefined;
  if (!isOneOf(codeAt(text, startOfLabel(text, sign) - 1), '?&')) return undefined;
  const value = wordAt(text, sign + 1, limit, '"&?#');
  const isLong = value.end - value.start >= MIN_QUERY_KEY_LENGTH;
  return isLong ? judge(text, value, Secrecy.Possible) : undefined;
}

/** In `"Your password: " + x`, the quote after the colon does not open a value. */
function closesString(text: string, labelEnd: number, quote: number): boolean {
  if (isLabelCloser(codeAt(text, labelEnd))) return false;
  const next = codeAt(text, quote + 1);
  return next === Char.None || (isOneOf(next, ',)}] ') && !isAlphanumeric(codeAt(text, quote + 2)));
}

function endOfLabel(text: string, sign: number): number {
  let end = sign;
  while (end > sign - MAX_LABEL_CLOSERS && isLabelCloser(codeAt(text, end - 1))) end--;
  // A form encodes `user[password]` as `user%5Bpassword%5D`.
  if (codeAt(text, end - 3) === Char.Percent && hasAnyCaseAt(text, end - 2, '5d')) return end - 3;
  // Node prints a quoted key in colour.
  const isColoured = codeAt(text, end - 5) === Char.Escape && isQuote(codeAt(text, end - 6));
  return isColoured ? end - 6 : end;
}

function startOfLabel(text: string, end: number): number {
  let start = end;
  while (start > end - MAX_LABEL_LENGTH && isNameCharacter(codeAt(text, start - 1))) start--;
  return start;
}

function isLabelCloser(code: Char): boolean {
  return isQuote(code) || isBlank(code) || code === Char.Backslash || code === Char.CloseBracket;
}

function isHeader(text: string, labelEnd: number): boolean {
  return startOfWholeWordBefore(text, labelEnd, HEADERS) !== NOT_FOUND;
}

function startsLine(text: string, labelStart: number): boolean {
  let start = labelStart;
  while (start > labelStart - MAX_LABEL_LENGTH && isBlank(codeAt(text, start - 1))) start--;
  return !isVisible(codeAt(text, start - 1));
}

function schemeLengthAt(text: string, start: number): number {
  for (let i = 0; i < SCHEMES.length; i++) {
    if (hasAnyCaseAt(text, start, SCHEMES[i]!)) return SCHEMES[i]!.length;
  }
  return 0;
}

function isPlainWord(text: string, { start, end }: Range): boolean {
  if (end - start > MAX_PLAIN_WORD_LENGTH || skipWhile(text, start, end, isLetter) < end)
    return false;
  return indexOf(PLAIN_WORDS, ` ${slice(text, start, end)} `) >= 0;
}
