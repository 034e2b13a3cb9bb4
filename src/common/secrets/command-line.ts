import { hasAt, indexOf, slice } from './characters';
import { isWorkingFolder } from './credential-text';
import { judgeOption, REDACTED } from './labelled-values';
import { scrubText } from './scrub';
import { Secrecy, secrecyOfLabel, secretWords } from './secret-names';
import type { WordList } from './words';

/**
 * A command as one line of text, with its secrets hidden as the setting `redact` asks. Each word is
 * judged before they are joined, because only then is it clear where a password with spaces ends.
 */
export function redactedCommand(command: readonly string[], redact: boolean | string[]): string {
  const words = redact ? secretWords(redact) : undefined;
  let line = '';
  for (let i = 0; i < command.length; i++) {
    const previous = i > 0 ? command[i - 1]! : '';
    const shown = words ? redactedWord(command[i]!, previous, words) : command[i]!;
    line += i > 0 ? ` ${shown}` : shown;
  }
  return line;
}

/** Whether `word` is the value of `flag`, and a secret, as in `--password x`. */
export function isSecretArgument(flag: string, word: string, words: WordList): boolean {
  const takesValue = hasAt(flag, 0, '-') && !hasAt(flag, 0, '--no-') && !hasAt(word, 0, '--');
  return takesValue && isSecretOption(flag, word, words);
}

function redactedWord(word: string, previous: string, words: WordList): string {
  if (isSecretArgument(previous, word, words)) return REDACTED;
  const equals = indexOf(word, '=');
  if (equals > 0 && isSecretOption(slice(word, 0, equals), slice(word, equals + 1), words)) {
    return slice(word, 0, equals + 1) + REDACTED;
  }
  // As in `curl -u ann:password`.
  const colon = previous === '-u' || previous === '--user' ? indexOf(word, ':') : -1;
  if (colon >= 0 && !hasAt(word, colon, '://')) return slice(word, 0, colon + 1) + REDACTED;
  return scrubText(word, word.length, words);
}

function isSecretOption(name: string, value: string, words: WordList): boolean {
  const secrecy = secrecyOfLabel(name, words);
  if (secrecy === Secrecy.None || value === 'true' || value === 'false') return false;
  if (isWorkingFolder(name, name.length, value, 0)) return false;
  return judgeOption(value, { start: 0, end: value.length }, secrecy) !== undefined;
}
