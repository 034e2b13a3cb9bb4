// The command by which the "Get Started" walkthrough opens its example program.
import * as vscode from 'vscode';
import { packagePath } from '../common/bundles/dist';
import { InputError } from '../common/model/input-error';
import { registerCommand } from './commands';

const EXAMPLE_FOLDER = 'tiny-net';
const EXAMPLE_MAIN_FILE = 'train.ts';

export function registerTutorial(): vscode.Disposable {
  return registerCommand('openExample', openExample);
}

/** Copies the example into the workspace, unless it is there already, and opens it. */
async function openExample(): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  if (!folder) throw new InputError('Open a folder first. The example is copied into it.');
  const copy = vscode.Uri.joinPath(folder, EXAMPLE_FOLDER);
  if (!(await exists(copy))) {
    const original = vscode.Uri.file(packagePath(`examples/${EXAMPLE_FOLDER}`));
    await vscode.workspace.fs.copy(original, copy);
  }
  await vscode.window.showTextDocument(vscode.Uri.joinPath(copy, EXAMPLE_MAIN_FILE), {
    viewColumn: mayBeInWalkthrough() ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active,
    preview: false,
  });
}

/** The example must not cover the walkthrough. Any tab that is no text editor may be one. */
function mayBeInWalkthrough(): boolean {
  return vscode.window.tabGroups.activeTabGroup.tabs.length > 0 && !vscode.window.activeTextEditor;
}

function exists(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}
