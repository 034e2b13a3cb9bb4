import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { InputError } from '../common/model/input-error';

/** The folder that a file is run from: its workspace folder, or else the folder that holds it. */
export function runFolderOf(file: vscode.Uri): string {
  return vscode.workspace.getWorkspaceFolder(file)?.uri.fsPath ?? dirname(file.fsPath);
}

export function workspaceFolders(): string[] {
  return (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
}

export function requireTrust(): void {
  if (!vscode.workspace.isTrusted) {
    throw new InputError('Trust this workspace to run or transform its code.');
  }
}
