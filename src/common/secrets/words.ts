// Finds words in names, in any case and with any separators: `apiKey` is in `X-API-Key`.
import {
  Char,
  codeAt,
  fromCharCode,
  isAlphanumeric,
  isAscii,
  isLetter,
  isLowerCase,
  isUpperCase,
  lowerCaseOf,
} from './characters';

/** A linked list, because adding to an array could run a setter that the program has defined. */
export interface WordList {
  /** In lower case, and with no separators. */
  readonly letters: string;
  readonly lastLetter: number;
  /** The `bitOf` the last letter of this word and of each later one, to end most searches at once. */
  readonly lastLetterBits: number;
  readonly rest: WordList | undefined;
}

export const NOT_FOUND = -1;

/** Each letter of ASCII has a bit of its own, which it shares with some other characters. */
const bitOf = (code: number): number => 1 << (code & 31);

export function wordList(words: readonly string[], rest?: WordList): WordList | undefined {
  let list = rest;
  for (let i = 0; i < words.length; i++) {
    const letters = lettersOf(words[i]!);
    if (!letters) continue;
    const lastLetter = codeAt(letters, letters.length - 1);
    const lastLetterBits = bitOf(lastLetter) | (list?.lastLetterBits ?? 0);
    list = { letters, lastLetter, lastLetterBits, rest: list };
  }
  return list;
}

/** Where the word of the list that ends at `end` starts. It may be the tail of a longer word. */
export function startOfWordBefore(text: string, end: number, list: WordList | undefined): number {
  const lastLetter = lowerCaseOf(codeAt(text, end - 1));
  const bit = bitOf(lastLetter);
  for (let word = list; word && word.lastLetterBits & bit; word = word.rest) {
    if (word.lastLetter !== lastLetter) continue;
    const start = matchBackwards(text, end, word.letters);
    if (start !== NOT_FOUND) return start;
  }
  return NOT_FOUND;
}

/** Like `startOfWordBefore`, but `pass` is only found in `dbPass`, and not in `compass`. */
export function startOfWholeWordBefore(
  text: string,
  end: number,
  list: WordList | undefined,
): number {
  const start = startOfWordBefore(text, end, list);
  if (start === NOT_FOUND || !isLetter(codeAt(text, start - 1))) return start;
  const isCapitalized = isUpperCase(codeAt(text, start)) && isLowerCase(codeAt(text, start + 1));
  return isCapitalized || endsWord(text, start) ? start : NOT_FOUND;
}

/** A word, or its plural, must end a word: `secret` is in `secretKey`, and not in `secretary`. */
export function containsWord(name: string, list: WordList | undefined): boolean {
  for (let end = 1; end <= name.length; end++) {
    const isAtEnd =
      endsWord(name, end) || (isPluralS(codeAt(name, end)) && endsWord(name, end + 1));
    if (isAtEnd && startOfWordBefore(name, end, list) !== NOT_FOUND) return true;
  }
  return false;
}

export function isPluralS(code: number): boolean {
  return code === 0x73 || code === 0x53;
}

export function isSeparator(code: Char): boolean {
  return (
    code === Char.Hyphen || code === Char.Underscore || code === Char.Space || code === Char.Dot
  );
}

function endsWord(text: string, end: number): boolean {
  const next = codeAt(text, end);
  return !isLowerCase(next) && !(isUpperCase(next) && isUpperCase(codeAt(text, end - 1)));
}

function matchBackwards(text: string, end: number, letters: string): number {
  let index = end - 1;
  for (let i = letters.length - 2; i >= 0; i--) {
    index -= isSeparator(codeAt(text, index - 1)) ? 2 : 1;
    const letter: number = codeAt(letters, i);
    if (lowerCaseOf(codeAt(text, index)) !== letter) return NOT_FOUND;
  }
  return index;
}

function lettersOf(word: string): string {
  let letters = '';
  for (let i = 0; i < word.length; i++) {
    const code = codeAt(word, i);
    if (isAlphanumeric(code) || !isAscii(code)) letters += fromCharCode(lowerCaseOf(code));
  }
  return letters;
}
