// Completion and hover for the words of a marker.
import * as vscode from 'vscode';
import { MAX_LEVEL } from '../../common/model/site';
import { MODES, WORD_HELP } from '../../common/settings/marker-words';
import { SCRIPTS } from '../language-workers';

const HELP = new Map(Object.entries(WORD_HELP));
const TAG_HELP = new Map([
  [
    '@trace',
    'Traces the function, class, declaration or statement below: `@trace [mode] [level] [options]`.',
  ],
  [
    '@trace-file',
    'Traces every top-level statement of this file: `@trace-file [mode] [level] [options]`.',
  ],
]);
const LEVEL_HELP = "The marker's level. It records when the run's level is this or higher.";
const COMMENT = String.raw`(?:\/\/|\/\*|^\s*\*)(?:(?!\*\/).)*?`;
/** The line up to a place among a marker's words, or in its tag. */
const IN_WORDS = new RegExp(String.raw`${COMMENT}@trace(?:-file)?(\s(?:(?!\*\/|@|--).)*)$`);
const IN_TAG = new RegExp(String.raw`${COMMENT}(?<![\w])(@[\w-]*)$`);

function lineUpTo(document: vscode.TextDocument, { line, character }: vscode.Position): string {
  return document.lineAt(line).text.slice(Math.max(0, character - 500), character);
}

function provideCompletionItems(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.CompletionItem[] {
  const before = lineUpTo(document, position);
  const itemsFor = (help: [string, string][], typed: string): vscode.CompletionItem[] =>
    help.map(([word, text], i) => ({
      label: word,
      kind: vscode.CompletionItemKind.Keyword,
      documentation: new vscode.MarkdownString(text),
      insertText: text.startsWith(`\`${word}=`) ? `${word}=` : word,
      range: new vscode.Range(position.translate(0, -typed.length), position),
      sortText: String(i).padStart(2, '0'),
    }));
  const tag = IN_TAG.exec(before)?.[1];
  if (tag) return itemsFor([...TAG_HELP], tag);
  const words = IN_WORDS.exec(before)?.[1]?.split(/\s+/);
  const typed = words?.pop();
  if (!words || typed === undefined || typed.includes('=')) return [];
  const groups = [
    [...MODES] as string[],
    Array.from({ length: MAX_LEVEL }, (_, i) => String(i + 1)),
  ];
  const written = words.map((word) => word.replace(/=.*/, ''));
  const taken = written.flatMap((word) => groups.find((group) => group.includes(word)) ?? word);
  const all = [...HELP, ...groups[1]!.map((level): [string, string] => [level, LEVEL_HELP])];
  return itemsFor(
    all.filter(([word]) => !taken.includes(word)),
    typed,
  );
}

function provideHover(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.Hover | undefined {
  const range = document.getWordRangeAtPosition(position, /@?[\w-]+/);
  if (!range) return undefined;
  const [word, before] = [document.getText(range), lineUpTo(document, range.end)];
  const isWord = IN_WORDS.test(before) && /[^,]\s$/.test(before.slice(0, -word.length));
  const ofWord = /^[1-9]$/.test(word) ? LEVEL_HELP : HELP.get(word);
  const help = IN_TAG.test(before) ? TAG_HELP.get(word) : isWord ? ofWord : undefined;
  return help ? new vscode.Hover(new vscode.MarkdownString(help), range) : undefined;
}

export function registerMarkerHelp(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerCompletionItemProvider(SCRIPTS, { provideCompletionItems }, '@', ' '),
    vscode.languages.registerHoverProvider(SCRIPTS, { provideHover }),
  );
}
