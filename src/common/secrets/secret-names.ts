// Which names are those of secrets.
import { Char, codeAt, isDigit, isNameCharacter, skipWhile } from './characters';
import {
  containsWord,
  isPluralS,
  isSeparator,
  NOT_FOUND,
  startOfWholeWordBefore,
  startOfWordBefore,
  wordList,
  type WordList,
} from './words';

export enum Secrecy {
  None,
  /** The value is a secret if it looks like one. A `token` may be a lexer's. */
  Possible,
  Certain,
}

/**
 * These count anywhere in a name. The marker option `nan` does not look under them, so adding a
 * word here would stop it from throwing where it does today.
 */
const CORE_WORDS = wordList([
  'password',
  'passwd',
  'passphrase',
  'secret',
  'credential',
  'authorization',
  'cookie',
  'apiKey',
  'accessKey',
  'privateKey',
  'apiToken',
  'accessToken',
  'authToken',
  'refreshToken',
  'sessionToken',
]);

/** These count at the end of a name, so `jwtIssuer` is no secret. */
const CERTAIN_ENDINGS = wordList([
  'pwd',
  'jwt',
  'passcode',
  'totp',
  'cvv',
  'bearerToken',
  'csrfToken',
  'xsrfToken',
  'securityToken',
  'privateToken',
  'accountKey',
  'encryptionKey',
  'licenseKey',
  'masterKey',
  'signingKey',
  'subscriptionKey',
]);
const CERTAIN_LAST_WORDS = wordList(['otp', 'cvc', 'creds']);

const POSSIBLE_ENDINGS = wordList(['token', 'bearer', 'sessionId', 'sessId', 'authKey']);
const POSSIBLE_LAST_WORDS = wordList(['auth', 'pass', 'pw', 'sid', 'csrf']);

/** One of these may follow the last word, as in `secret_key` and `tokenValue`. */
const SUFFIXES = wordList([
  'key',
  'keyBase',
  'value',
  'string',
  'str',
  'hash',
  'header',
  'code',
  'confirm',
  'confirmation',
]);

/** A longer key is data rather than a name. */
export const MAX_NAME_LENGTH = 200;
/** As in `password2`. */
const MAX_TRAILING_DIGITS = 2;

/** The words that count anywhere in a name, with those that the setting `redact` adds. */
export function secretWords(added: boolean | readonly string[]): WordList {
  return wordList(typeof added === 'boolean' ? [] : added, CORE_WORDS)!;
}

/** For the name of a variable, a function or a property, or for a path such as `user.password`. */
export function secrecyOfName(name: string, words: WordList): Secrecy {
  if (name.length > MAX_NAME_LENGTH) return Secrecy.None;
  return containsWord(name, words) ? Secrecy.Certain : secrecyOfEnding(name, name.length, words);
}

/**
 * For a string that may not be a name at all, such as an element of a list. Only its last word
 * counts, so `x-api-key` is a secret's name, but `cookie-parser` and `wrong password` are not.
 */
export function secrecyOfLabel(label: string, words: WordList): Secrecy {
  if (label.length > MAX_NAME_LENGTH) return Secrecy.None;
  const secrecy = secrecyOfEnding(label, label.length, words);
  if (secrecy === Secrecy.None) return secrecy;
  return skipWhile(label, 0, label.length, isLabelCharacter) === label.length
    ? secrecy
    : Secrecy.None;
}

/** Judges a name by the word that ends at `end` in `text`. */
export function secrecyOfEnding(text: string, end: number, words: WordList): Secrecy {
  const secrecy = secrecyOfLastWord(text, end, words);
  if (secrecy !== Secrecy.None) return secrecy;
  const stemEnd = endOfStem(text, end);
  if (stemEnd === NOT_FOUND) return Secrecy.None;
  return secrecyOfLastWord(text, isSeparatorBefore(text, stemEnd) ? stemEnd - 1 : stemEnd, words);
}

/** Where a plural's `s`, a number or a suffix starts, if one ends at `end`. */
function endOfStem(text: string, end: number): number {
  if (isPluralS(codeAt(text, end - 1))) return end - 1;
  let index = end;
  while (index > end - MAX_TRAILING_DIGITS && isDigit(codeAt(text, index - 1))) index--;
  return index < end ? index : startOfWordBefore(text, end, SUFFIXES);
}

function secrecyOfLastWord(text: string, end: number, words: WordList): Secrecy {
  const isCertain =
    startOfWordBefore(text, end, words) !== NOT_FOUND ||
    startOfWordBefore(text, end, CERTAIN_ENDINGS) !== NOT_FOUND ||
    startOfWholeWordBefore(text, end, CERTAIN_LAST_WORDS) !== NOT_FOUND;
  if (isCertain) return Secrecy.Certain;
  const isPossible =
    startOfWordBefore(text, end, POSSIBLE_ENDINGS) !== NOT_FOUND ||
    startOfWholeWordBefore(text, end, POSSIBLE_LAST_WORDS) !== NOT_FOUND;
  return isPossible ? Secrecy.Possible : Secrecy.None;
}

/** After a dot comes a property, and a lexer's `token.value` is not its `token`. */
function isSeparatorBefore(text: string, index: number): boolean {
  const code = codeAt(text, index - 1);
  return isSeparator(code) && code !== Char.Dot;
}

function isLabelCharacter(code: Char): boolean {
  return isNameCharacter(code) || code === Char.Dot || code > Char.LastAscii;
}
