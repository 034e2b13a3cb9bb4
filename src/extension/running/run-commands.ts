// The commands that start and stop a traced run.
import { basename } from 'node:path';
import splitWords from 'string-argv';
import * as vscode from 'vscode';
import { InputError } from '../../common/model/input-error';
import { registerCommand } from '../commands';
import { isOcaml, isScript, isSource } from '../documents';
import { requireTrust, runFolderOf, workspaceFolders } from '../workspace';
import { commandLaunch, fileLaunch } from './launch';
import type { Runner } from './runner';
import { pickWayToRun } from './ways-to-run';

const QUOTED_TEXT = /"[^"]*"|'[^']*'/g;
/** `&&`, `||`, `|`, `;`, `>` or `>>`, as a word of its own. */
const SHELL_OPERATOR = /\s(&&|\|\|?|;|>>?)(?=\s|$)/;

export function registerRunCommands(runner: Runner): vscode.Disposable {
  let lastCommandLine: string | undefined;

  function runFile(target?: unknown): Promise<void> {
    const script = scriptToRun(target);
    return runner.run(fileLaunch(runFolderOf(script), script.fsPath));
  }

  async function chooseRun(target?: unknown, functionName?: string): Promise<void> {
    requireTrust();
    const picked = await pickWayToRun(scriptToRun(target), runner.lastLaunch, functionName);
    if (!picked) return;
    if (picked.launch) await runner.run(picked.launch);
    else await runCommand();
  }

  /** A key binding may give the command line. Otherwise the user is asked for it. */
  async function runCommand(argument?: unknown): Promise<void> {
    requireTrust();
    const source = activeSource();
    const folder = source ? runFolderOf(source) : workspaceFolders()[0];
    if (!folder) throw new InputError('Open a folder to run a command in.');
    const commandLine =
      typeof argument === 'string'
        ? argument
        : await askForCommandLine(folder, lastCommandLine ?? exampleCommandLine(source));
    if (!commandLine?.trim()) return;
    lastCommandLine = commandLine;
    await runner.run(commandLaunch(folder, splitWords(commandLine)));
  }

  return vscode.Disposable.from(
    registerCommand('runFile', runFile),
    registerCommand('runCommand', runCommand),
    registerCommand('chooseRun', chooseRun),
    registerCommand('runAgain', () => runner.runAgain('run-again')),
    registerCommand('stop', () => runner.stopAll()),
  );
}

/** The active editor's source file or, while the explorer has the focus, the first visible one. */
function activeSource(): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = activeTextEditor ? [activeTextEditor] : visibleTextEditors;
  return editors.map(({ document }) => document.uri).find(isSource);
}

/** A menu or a lens gives the script as `target`. Otherwise it is the active one. */
function scriptToRun(target: unknown): vscode.Uri {
  const file = target instanceof vscode.Uri ? target : activeSource();
  if (!file || !isScript(file)) {
    throw new InputError('Open a saved TypeScript or JavaScript file to run it.');
  }
  return file;
}

function exampleCommandLine(source: vscode.Uri | undefined): string {
  if (!source || !isOcaml(source)) return 'npm test';
  const includeWorkspaceFolder = false;
  const path = vscode.workspace.asRelativePath(source, includeWorkspaceFolder);
  return `dune exec ./${path.replace(/ml$/, 'exe')}`;
}

function askForCommandLine(folder: string, suggestion: string): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    prompt: `The command to run in ${basename(folder)}. Quotes group words; there is no shell.`,
    value: suggestion,
    validateInput: warnOfShellOperator,
  });
}

function warnOfShellOperator(commandLine: string): vscode.InputBoxValidationMessage | undefined {
  const withoutQuotedText = commandLine.replace(QUOTED_TEXT, '_');
  const operator = SHELL_OPERATOR.exec(withoutQuotedText)?.[1];
  if (!operator) return undefined;
  return {
    message: `There is no shell, so ${operator} is passed on as a word. A script in package.json can use it.`,
    severity: vscode.InputBoxValidationSeverity.Warning,
  };
}
