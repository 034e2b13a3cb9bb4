// Tells the two things that are called a token apart: `"f3a9-77c1"` is a credential, and `"("`,
// `"while"` and `"3.14"` come from a lexer.
import {
  Char,
  codeAt,
  hasAnyCaseAt,
  hasAt,
  isAlphanumeric,
  isAscii,
  isDigit,
  isLetter,
  isOneOf,
  isVisible,
  skipWhile,
} from './characters';

const MIN_LENGTH = 6;
const MAX_WORD_LENGTH = 15;
const MAX_INTEGER_LENGTH = 9;

/** Whether some part of the range, between spaces, is neither short, nor a word, nor a number. */
export function looksLikeCredential(text: string, start: number, end: number): boolean {
  let index = start;
  while (index < end) {
    const partStart = skipWhile(text, index, end, (code) => !isAlphanumeric(code));
    index = skipWhile(text, partStart, end, (code) => isVisible(code) && isAscii(code));
    let partEnd = index;
    while (partEnd > partStart && !isAlphanumeric(codeAt(text, partEnd - 1))) partEnd--;
    if (partEnd - partStart >= MIN_LENGTH && !isReadable(text, partStart, partEnd)) return true;
  }
  return false;
}

/** The shell's `PWD` and `OLDPWD` hold a folder. The name ends at `nameEnd` in `nameText`. */
export function isWorkingFolder(
  nameText: string,
  nameEnd: number,
  valueText: string,
  valueStart: number,
): boolean {
  if (!hasAt(nameText, nameEnd - 3, 'PWD')) return false;
  const nameStart = nameEnd - (hasAt(nameText, nameEnd - 6, 'OLD') ? 6 : 3);
  const previous = codeAt(nameText, nameStart - 1);
  if (isAlphanumeric(previous) || previous === Char.Underscore) return false;
  return codeAt(valueText, valueStart) === Char.Slash || hasAt(valueText, valueStart + 1, ':\\');
}

function isReadable(text: string, start: number, end: number): boolean {
  const integerEnd = skipWhile(text, start, end, isDigit);
  if (integerEnd === end) return end - start <= MAX_INTEGER_LENGTH;
  if (integerEnd > start && codeAt(text, integerEnd) === Char.Dot) {
    return skipWhile(text, integerEnd + 1, end, isDigit) === end;
  }
  if (end - start > MAX_WORD_LENGTH) return false;
  const wordEnd = skipWhile(text, start, end, (code) => isLetter(code) || isOneOf(code, "_'"));
  return wordEnd === end && !saysSecret(text, start, end);
}

/** A development setup often has a token such as `mysecret`. */
function saysSecret(text: string, start: number, end: number): boolean {
  for (let i = start; i < end; i++) {
    if (hasAnyCaseAt(text, i, 'secret') || hasAnyCaseAt(text, i, 'passw')) return true;
  }
  return hasAnyCaseAt(text, end - 'token'.length, 'token');
}
