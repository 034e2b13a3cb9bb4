// Completion and hovers inside a marker. In `@trace track 2`, the tag is `@trace`, and the words
// are `track` and `2`.
import * as vscode from 'vscode';
import { MAX_LEVEL } from '../../common/model/site';
import { MODES, WORD_HELP, WORDS_WITH_VALUE } from '../../common/settings/marker-words';
import { SCRIPT_SELECTOR } from '../documents';

export const LEVEL_WORDS = Array.from({ length: MAX_LEVEL }, (_, index) => String(index + 1));

const LEVEL_HELP = "The marker's level. It records when the run's level is this or higher.";

const HELP_BY_WORD = new Map([
  ...Object.entries(WORD_HELP),
  ...LEVEL_WORDS.map((level) => [level, LEVEL_HELP] as const),
]);

const HELP_BY_TAG = new Map([
  [
    '@trace',
    'Traces the function, class, declaration or statement below: `@trace [mode] [level] [options]`.',
  ],
  [
    '@trace-file',
    'Traces every top-level statement of this file: `@trace-file [mode] [level] [options]`.',
  ],
]);

/** A marker can have only one word from each of these groups. */
const EXCLUSIVE_GROUPS: (readonly string[])[] = [MODES, LEVEL_WORDS];

/** The start of a comment, or the `*` that continues one, and any text that does not close it. */
const OPEN_COMMENT = String.raw`(?:\/\/|\/\*|^\s*\*)(?:(?!\*\/).)*?`;
/** Matches text that ends in a comment's tag, and captures the tag so far. */
const ENDS_IN_TAG = new RegExp(String.raw`${OPEN_COMMENT}(?<![\w])(@[\w-]*)$`);
/** Matches text that ends among a marker's words, and captures them. `@` or `--` ends the words. */
const ENDS_IN_WORDS = new RegExp(
  String.raw`${OPEN_COMMENT}@trace(?:-file)?(\s(?:(?!\*\/|@|--).)*)$`,
);
/** The patterns above would be slow on a very long line, such as one of minified code. */
const MAX_LOOK_BEHIND = 500;

export function registerMarkerHelp(): vscode.Disposable {
  const triggerCharacters = ['@', ' '];
  return vscode.Disposable.from(
    vscode.languages.registerCompletionItemProvider(
      SCRIPT_SELECTOR,
      { provideCompletionItems },
      ...triggerCharacters,
    ),
    vscode.languages.registerHoverProvider(SCRIPT_SELECTOR, { provideHover }),
  );
}

function provideCompletionItems(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.CompletionItem[] {
  const before = lineUpTo(document, position);
  const typedTag = ENDS_IN_TAG.exec(before)?.[1];
  if (typedTag) return completionItems([...HELP_BY_TAG], typedTag, position);

  const wordsText = ENDS_IN_WORDS.exec(before)?.[1];
  if (wordsText === undefined) return [];
  const earlierWords = wordsText.split(/\s+/);
  const typedWord = earlierWords.pop() ?? '';
  if (typedWord.includes('=')) return [];
  const ruledOut = earlierWords.flatMap(wordsRuledOutBy);
  const allowed = [...HELP_BY_WORD].filter(([word]) => !ruledOut.includes(word));
  return completionItems(allowed, typedWord, position);
}

/** A word cannot be repeated, and a mode or a level also rules out the other modes or levels. */
function wordsRuledOutBy(writtenWord: string): readonly string[] {
  const word = writtenWord.replace(/=.*/, '');
  return EXCLUSIVE_GROUPS.find((group) => group.includes(word)) ?? [word];
}

/** Each item replaces `typed`, which ends at `position`. The items keep the order of `choices`. */
function completionItems(
  choices: [word: string, help: string][],
  typed: string,
  position: vscode.Position,
): vscode.CompletionItem[] {
  return choices.map(([word, help], index) => ({
    label: word,
    kind: vscode.CompletionItemKind.Keyword,
    documentation: new vscode.MarkdownString(help),
    insertText: WORDS_WITH_VALUE.includes(word) ? `${word}=` : word,
    range: new vscode.Range(position.translate(0, -typed.length), position),
    sortText: String(index).padStart(2, '0'),
  }));
}

function provideHover(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.Hover | undefined {
  const range = document.getWordRangeAtPosition(position, /@?[\w-]+/);
  if (!range) return undefined;
  const help = helpFor(document.getText(range), lineUpTo(document, range.end));
  return help ? new vscode.Hover(new vscode.MarkdownString(help), range) : undefined;
}

/** `line` is the text up to the end of `word`. */
function helpFor(word: string, line: string): string | undefined {
  if (ENDS_IN_TAG.test(line)) return HELP_BY_TAG.get(word);
  // In `skip=all` and `skip=a, all`, the `all` is a variable's name and not a marker's word.
  const startsWord = /[^,]\s$/.test(line.slice(0, -word.length));
  return startsWord && ENDS_IN_WORDS.test(line) ? HELP_BY_WORD.get(word) : undefined;
}

function lineUpTo(document: vscode.TextDocument, { line, character }: vscode.Position): string {
  return document.lineAt(line).text.slice(Math.max(0, character - MAX_LOOK_BEHIND), character);
}
