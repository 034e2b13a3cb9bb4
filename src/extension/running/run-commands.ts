import { basename } from 'node:path';
import splitWords from 'string-argv';
import * as vscode from 'vscode';
import { InputError } from '../../common/model/input-error';
import { requireTrust, runFolderOf } from '../workspace';
import { isOcaml, isScript } from '../language-workers';
import { command } from '../notifications';
import { commandLaunch, fileLaunch } from './launch';
import type { Runner } from './runner';
import { pickWayToRun } from './ways-to-run';

/** With the explorer in focus, it is the source beside it. */
function activeSource(): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = activeTextEditor ? [activeTextEditor] : visibleTextEditors;
  return editors.map(({ document }) => document.uri).find((uri) => isScript(uri) || isOcaml(uri));
}

function scriptFrom(given: unknown): vscode.Uri {
  const uri = given instanceof vscode.Uri ? given : activeSource();
  if (!uri || !isScript(uri))
    throw new InputError('Open a saved TypeScript or JavaScript file to run it.');
  return uri;
}

function warnOfShellSigns(line: string): vscode.InputBoxValidationMessage | undefined {
  const sign = /\s(&&|\|\|?|;|>>?)(?=\s|$)/.exec(line.replace(/"[^"]*"|'[^']*'/g, '_'))?.[1];
  const message = `There is no shell, so ${sign} is passed on as a word. A script in package.json can use it.`;
  return sign ? { message, severity: vscode.InputBoxValidationSeverity.Warning } : undefined;
}

export function registerRunCommands(runner: Runner): vscode.Disposable {
  let lastLine: string | undefined;

  function runFile(given?: unknown): Promise<void> {
    const uri = scriptFrom(given);
    return runner.run(fileLaunch(runFolderOf(uri), uri.fsPath));
  }

  async function chooseRun(given?: unknown, functionName?: string): Promise<void> {
    requireTrust();
    const way = await pickWayToRun(scriptFrom(given), runner.last, functionName);
    if (way) await (way.launch ? runner.run(way.launch) : runCommand());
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
        : await vscode.window.showInputBox({
            prompt,
            value: lastLine ?? example,
            validateInput: warnOfShellSigns,
          });
    if (!line?.trim()) return;
    lastLine = line;
    await runner.run(commandLaunch(folder, splitWords(line)));
  }

  return vscode.Disposable.from(
    command('runFile', runFile),
    command('runCommand', runCommand),
    command('chooseRun', chooseRun),
    command('runAgain', () => runner.again('again')),
    command('stop', () => runner.stopAll()),
  );
}
