// The hover that lists the recorded values of a name. Each value links to its entry.
import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { Address } from '../../common/model/address';
import type { RecordedValues } from '../../reading/analysis/source/source-index';
import { commandId, commandUri, registerCommand } from '../commands';
import { isMarked, isOcaml, SOURCE_SELECTOR } from '../documents';
import { toPoint } from '../editor-ranges';
import type { OpenExplorers } from '../explorer/open-explorers';
import type { CurrentTrace } from './current-trace';

const OCAML_NAME = /[\p{L}_][\p{L}\d_']*/u;
const SCRIPT_NAME = /#?[\p{ID_Start}$_][\p{ID_Continue}$]*/u;
/** What leads to a property, at the end of a text: `this.cart.` or `rows[i].`. */
const PROPERTY_OWNER = /(?:[\p{ID_Continue}$#]+(?:\[[^[\]]*\])*\.)+$/u;
const MAX_OWNER_LENGTH = 200;
const ASCII_PUNCTUATION = /[!-/:-@[-`{-~]/g;

export function registerValueHover(
  currentTrace: CurrentTrace,
  explorers: OpenExplorers,
): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerHoverProvider(SOURCE_SELECTOR, {
      provideHover: (document, position) => hoverAt(document, position, currentTrace),
    }),
    registerCommand('revealEntry', (tracePath: string, address: Address) =>
      explorers.open(vscode.Uri.file(tracePath), { action: { do: 'reveal', address } }),
    ),
  );
}

async function hoverAt(
  document: vscode.TextDocument,
  position: vscode.Position,
  currentTrace: CurrentTrace,
): Promise<vscode.Hover | undefined> {
  const namePattern = isOcaml(document.uri) ? OCAML_NAME : SCRIPT_NAME;
  const range = document.getWordRangeAtPosition(position, namePattern);
  const name = range && nameAt(document, range);
  if (!name) return undefined;
  // A file can be traced with no marker, so while an entry is selected any file is looked up.
  if (!isMarked(document) && !currentTrace.selected) return undefined;
  const recorded = await currentTrace.findDocument(document);
  if (!recorded) return undefined;
  const { trace, source } = recorded;
  const values = await trace.server.values(source, name, toPoint(position));
  return values && new vscode.Hover(listOfValues(trace.uri, values), range);
}

/** For `total` in `cart.total` that is all of it, but in `cart.total()` or `...total` the word. */
function nameAt(document: vscode.TextDocument, range: vscode.Range): string | undefined {
  const { text } = document.lineAt(range.start);
  const before = text.slice(0, range.start.character).slice(-MAX_OWNER_LENGTH);
  const isProperty = /[^.]\.$/.test(before) && text[range.end.character] !== '(';
  const owner = isProperty ? PROPERTY_OWNER.exec(before)?.[0] : '';
  return owner === undefined ? undefined : owner + document.getText(range);
}

function listOfValues(
  trace: vscode.Uri,
  { count, isPartial, samples }: RecordedValues,
): vscode.MarkdownString {
  const items = samples.map(({ text, address }) => {
    const target = commandUri('revealEntry', trace.fsPath, address);
    return `- [${escapeMarkdown(text || '(empty)')}](${target})`;
  });
  // The samples are the first few values and the last few, so the gap is in the middle.
  const omittedCount = count - samples.length;
  if (omittedCount > 0) {
    items.splice(samples.length / 2, 0, `- … ${omittedCount.toLocaleString()} more`);
  }

  const noun = count === 1 ? 'value' : 'values';
  const soFar = isPartial ? ' so far' : '';
  const traceName = escapeMarkdown(posix.basename(trace.path));
  const heading = `**${count.toLocaleString()} recorded ${noun}${soFar}** in ${traceName}`;
  const markdown = new vscode.MarkdownString([heading, '', ...items].join('\n'));
  markdown.isTrusted = { enabledCommands: [commandId('revealEntry')] };
  return markdown;
}

/** Writes all punctuation as character references, such as `&#42;`, which are never markup. */
function escapeMarkdown(text: string): string {
  return text.replace(ASCII_PUNCTUATION, (character) => `&#${character.charCodeAt(0)};`);
}
