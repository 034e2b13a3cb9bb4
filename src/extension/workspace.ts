import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { InputError } from '../common/model/input-error';

/** Where a file is run from: its workspace folder, or else its own. */
export function runFolderOf(uri: vscode.Uri): string {
  return vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? dirname(uri.fsPath);
}

export function workspaceFolders(): string[] {
  return (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
}

export function requireTrust(): void {
  if (!vscode.workspace.isTrusted)
    throw new InputError('Trust this workspace to run or transform its code.');
}
