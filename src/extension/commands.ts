// The names of the extension's commands, and the ways to register, run and link to a command.
import * as vscode from 'vscode';
import type { ActionId } from '../annotate/code-actions';
import { showingFailure } from './notifications';

export type StepCommandName = 'previousCall' | 'nextCall' | 'stepInto' | 'stepOut';

/** A command's id without the prefix `typetrace.`. package.json lists those that users see. */
export type CommandName =
  | ActionId
  | StepCommandName
  | `traces.${'open' | 'reveal' | 'delete' | 'refresh'}`
  | 'chooseRun'
  | 'compareWith'
  | 'compareWithPrevious'
  | 'export'
  | 'firstNonFinite'
  | 'openAsTrace'
  | 'openExample'
  | 'openLocation'
  | 'revealEntry'
  | 'runAgain'
  | 'runCommand'
  | 'runFile'
  | 'showCalls'
  | 'showInstrumented'
  | 'showLog'
  | 'stop';

export function commandId(name: CommandName): string {
  return `typetrace.${name}`;
}

/** If the handler fails, the user gets a notification, and the command itself does not reject. */
export function registerCommand(
  name: CommandName,
  handler: (...args: never[]) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(commandId(name), (...args: never[]) =>
    showingFailure(() => handler(...args)),
  );
}

export async function executeCommand(name: CommandName, ...args: unknown[]): Promise<void> {
  await vscode.commands.executeCommand(commandId(name), ...args);
}

/** The target of a link that runs a command. */
export function commandUri(name: CommandName, ...args: unknown[]): string {
  // VS Code decodes the query twice, so a `%` survives only as a JSON escape.
  const json = JSON.stringify(args).replaceAll('%', '\\u0025');
  // A parenthesis would end a Markdown link.
  const query = encodeURIComponent(json).replaceAll('(', '%28').replaceAll(')', '%29');
  return `command:${commandId(name)}?${query}`;
}
