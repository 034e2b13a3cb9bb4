import * as vscode from 'vscode';
import { describeError, isBug } from '../common/model/bugs';
import { messageOf } from '../common/model/input-error';
import { log, logBug } from './log';

export const SHOW_LOG = 'Show Log';

/** A notification turns `[text](command:…)` into a link, and ours quote paths from traces. */
export function plain(message: string): string {
  return message.replaceAll('](', ']\u200b(');
}

/** A pick list draws `$(name)` as an icon, and ours quote file names and scripts. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', '$\u200b(');
}

export function showError(message: string): void {
  log.warn(message);
  void vscode.window.showErrorMessage(plain(`Typetrace: ${message}`));
}

export function showInfo(message: string): void {
  void vscode.window.showInformationMessage(plain(`Typetrace: ${message}`));
}

export function showWarning(message: string): void {
  void vscode.window.showWarningMessage(plain(`Typetrace: ${message}`));
}

/** Bad input gets its message. A bug of ours is called one, and its stack goes to the log. */
export function showFailure(error: unknown): void {
  if (error instanceof vscode.FileSystemError || !isBug(error)) return showError(messageOf(error));
  logBug(error);
  void vscode.window
    .showErrorMessage(plain(`Typetrace: ${describeError(error)}`), SHOW_LOG)
    .then((choice) => choice && log.show());
}

/** Runs `work`, and shows its error if it fails. */
export async function reporting(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    showFailure(error);
  }
}

/** Registers `typetrace.<name>`. */
export function command(name: string, run: (...args: never[]) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(`typetrace.${name}`, (...args: never[]) =>
    reporting(() => run(...args)),
  );
}

/** A link to one of our commands. VS Code decodes its query twice, so JSON must escape `%` itself. */
export function commandUri(name: string, ...args: unknown[]): string {
  const json = JSON.stringify(args).replaceAll('%', '\\u0025');
  const query = encodeURIComponent(json).replaceAll('(', '%28').replaceAll(')', '%29');
  return `command:typetrace.${name}?${query}`;
}
