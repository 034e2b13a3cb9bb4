import * as vscode from 'vscode';
import type { Address } from '../../common/model/address';
import type { RecordedValues } from '../../reading/analysis/source/digest';
import { toPoint } from '../editor-ranges';
import { openInExplorer } from '../explorer/custom-editor';
import { isMarked, isOcaml, SOURCES } from '../language-workers';
import { command, commandUri } from '../notifications';
import type { CurrentTrace } from './current-trace';

export function registerValueHover(trace: CurrentTrace): vscode.Disposable {
  async function provideHover(
    document: vscode.TextDocument,
    position: vscode.Position,
  ): Promise<vscode.Hover | undefined> {
    const word = isOcaml(document.uri)
      ? /[\p{L}_][\p{L}\d_']*/u
      : /[\p{ID_Start}$_][\p{ID_Continue}$]*/u;
    const range = document.getWordRangeAtPosition(position, word);
    // With an explorer open, a file may have been traced with no marker.
    if (!range || !(isMarked(document) || trace.selected)) return undefined;
    const { text } = document.lineAt(position);
    const isProperty =
      /[^.]\.$/.test(text.slice(0, range.start.character)) && text[range.end.character] !== '(';
    const found = isProperty ? undefined : await trace.about(document);
    const values = await found?.[0].lookups.values(
      found[1],
      document.getText(range),
      toPoint(position),
    );
    return values && new vscode.Hover(listOf(found![0].uri, values), range);
  }

  return vscode.Disposable.from(
    vscode.languages.registerHoverProvider(SOURCES, { provideHover }),
    command('revealEntry', (path: string, address: Address) =>
      openInExplorer(vscode.Uri.file(path), { order: { do: 'reveal', address } }),
    ),
  );
}

/** Every sign is written as a character reference, which Markdown gives no meaning. */
function asText(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function listOf(
  trace: vscode.Uri,
  { count, isPartial, samples }: RecordedValues,
): vscode.MarkdownString {
  const lines = samples.map(
    ({ text, address }) =>
      `- [${asText(text || '(empty)')}](${commandUri('revealEntry', trace.fsPath, address)})`,
  );
  if (count > samples.length)
    lines.splice(samples.length / 2, 0, `- … ${(count - samples.length).toLocaleString()} more`);
  const name = asText(trace.path.replace(/^.*\//, ''));
  const heading = `**${count.toLocaleString()} recorded ${count === 1 ? 'value' : 'values'}${isPartial ? ' so far' : ''}** in ${name}`;
  const markdown = new vscode.MarkdownString([heading, '', ...lines].join('\n'));
  markdown.isTrusted = { enabledCommands: ['typetrace.revealEntry'] };
  return markdown;
}
