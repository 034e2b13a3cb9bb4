import * as vscode from 'vscode';

/** A notification turns `[text](command:…)` into a link, and ours quote paths from traces. */
export function plain(message: string): string {
  return message.replaceAll('](', ']\u200b(');
}

export function showError(message: string): void {
  void vscode.window.showErrorMessage(plain(`Typetrace: ${message}`));
}

export function showInfo(message: string): void {
  void vscode.window.showInformationMessage(plain(`Typetrace: ${message}`));
}
