import { basename } from 'node:path';
import splitWords from 'string-argv';
import * as vscode from 'vscode';
import { InputError } from '../../model/input-error';
import { abbreviate } from '../../model/text';
import { requireTrust, runFolderOf } from '../folders';
import { isOcaml, isScript } from '../languages';
import { command } from '../messages';
import type { Runner } from './runner';

/** With the explorer in focus, it is the source beside it. */
function activeSource(): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = activeTextEditor ? [activeTextEditor] : visibleTextEditors;
  return editors.map(({ document }) => document.uri).find((uri) => isScript(uri) || isOcaml(uri));
}

export function registerRunCommands(runner: Runner): vscode.Disposable {
  let lastLine: string | undefined;

  function runFile(given?: unknown): Promise<void> {
    const uri = given instanceof vscode.Uri ? given : activeSource();
    if (!uri || !isScript(uri))
      throw new InputError('Open a saved TypeScript or JavaScript file to run it.');
    return runner.run({
      title: basename(uri.fsPath),
      folder: runFolderOf(uri),
      args: [uri.fsPath],
    });
  }

  async function runCommand(given?: unknown): Promise<void> {
    requireTrust();
    const source = activeSource();
    const folder = source
      ? runFolderOf(source)
      : vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
    if (!folder) throw new InputError('Open a folder to run a command in.');
    const example =
      source && isOcaml(source)
        ? `dune exec ./${vscode.workspace.asRelativePath(source, false).replace(/ml$/, 'exe')}`
        : 'npm test';
    const prompt = `The command to run in ${basename(folder)}. Quotes group words; there is no shell.`;
    const line =
      typeof given === 'string'
        ? given
        : await vscode.window.showInputBox({ prompt, value: lastLine ?? example });
    if (!line?.trim()) return;
    lastLine = line;
    await runner.run({ title: abbreviate(line, 40), folder, args: ['--', ...splitWords(line)] });
  }

  return vscode.Disposable.from(
    command('runFile', runFile),
    command('runCommand', runCommand),
    command('runAgain', () => runner.again()),
  );
}
