// Hides the secrets inside a text. It runs on every recorded string, so it reads the text once, and
// looks closer only at the few pairs of characters that can announce a secret.
import { Char, codeAt, hasAt, isAscii, min, slice, type Range } from './characters';
import { KEY_SHAPES, prefixedKeyAt } from './key-prefixes';
import {
  assignedValueAt,
  elementValueAt,
  flagValueAt,
  listedValueAt,
  REDACTED,
} from './labelled-values';
import { httpCredentialAt, privateKeyAt, urlPasswordAt } from './standard-shapes';
import type { WordList } from './words';

/** How far past a cut a text is read, to know a secret of which the cut leaves only the start. */
const LOOKAHEAD = 256;

/** What a pair of characters may be the start of. */
enum Cue {
  None,
  Sign,
  Dashes,
  SchemeEnd,
  ListComma,
  TagEnd,
  PrefixEnd,
}

/** All the characters beyond ASCII share the code of the last in it. */
const pairIndex = (first: number, second: number): number => (first << 7) | second;

const CUES = new Uint8Array(1 << 14);

function addCues(cue: Cue, pairs: string[]): void {
  for (const pair of pairs) CUES[pairIndex(codeAt(pair, 0), codeAt(pair, 1))] = cue;
}

for (let first = Char.None; first <= Char.LastAscii; first++) {
  CUES[pairIndex(first, Char.Colon)] = Cue.Sign;
  CUES[pairIndex(first, Char.Equals)] = Cue.Sign;
  CUES[pairIndex(first, Char.GreaterThan)] = Cue.TagEnd;
}
addCues(Cue.Dashes, ['--']);
addCues(Cue.SchemeEnd, ['r ', 'R ', 'c ', 'C ']);
// The `m` ends a terminal's colour code.
addCues(Cue.ListComma, ["',", '",', 'm,']);
addCues(
  Cue.PrefixEnd,
  KEY_SHAPES.map(({ prefix }) => prefix.slice(-2)),
);

/** The first `length` code units of `text`, with `<redacted>` in place of each secret. */
export function scrubText(text: string, length: number, words: WordList): string {
  const keptEnd = min(text.length, length);
  const limit = min(text.length, keptEnd + LOOKAHEAD);
  let result = '';
  let copiedEnd = 0;
  let previous = Char.None;
  for (let index = 0; index < keptEnd; index++) {
    const unit = codeAt(text, index);
    const code = isAscii(unit) ? unit : Char.LastAscii;
    const cue: Cue = CUES[pairIndex(previous, code)]!;
    previous = code;
    if (cue === Cue.None) continue;
    const secret = secretAt(cue, text, index, limit, words);
    if (!secret) continue;
    if (secret.start >= keptEnd) break;
    result += slice(text, copiedEnd, secret.start) + REDACTED;
    copiedEnd = secret.end;
    index = secret.end - 1;
    previous = Char.None;
  }
  return copiedEnd === 0 && keptEnd === text.length
    ? text
    : result + slice(text, copiedEnd, keptEnd);
}

/** `index` is that of the second character of the cue. A secret always ends after it. */
function secretAt(
  cue: Cue,
  text: string,
  index: number,
  limit: number,
  words: WordList,
): Range | undefined {
  switch (cue) {
    case Cue.Sign:
      if (hasAt(text, index, '://')) return urlPasswordAt(text, index, limit);
      return assignedValueAt(text, index, limit, words);
    case Cue.Dashes:
      return privateKeyAt(text, index - 1, limit) ?? flagValueAt(text, index - 1, limit, words);
    case Cue.SchemeEnd:
      return httpCredentialAt(text, index, limit);
    case Cue.ListComma:
      return listedValueAt(text, index, limit, words);
    case Cue.TagEnd:
      return elementValueAt(text, index, limit, words);
    default:
      return prefixedKeyAt(text, index, limit);
  }
}
