import * as vscode from 'vscode';
import { packagePath } from '../common/bundles/dist';
import { InputError } from '../common/model/input-error';
import { command } from './notifications';

const EXAMPLE = 'tiny-net';

/** Copies the tutorial's program into the workspace, unless it is there, and opens it. */
async function openExample(): Promise<void> {
  const { workspace, Uri } = vscode;
  const folder = workspace.workspaceFolders?.[0]?.uri;
  if (!folder) throw new InputError('Open a folder first. The example is copied into it.');
  const target = Uri.joinPath(folder, EXAMPLE);
  const isThere = await workspace.fs.stat(target).then(Boolean, () => false);
  if (!isThere) await workspace.fs.copy(Uri.file(packagePath(`examples/${EXAMPLE}`)), target);
  // Beside the walkthrough, if that is what asked.
  const isBeside =
    vscode.window.tabGroups.activeTabGroup.tabs.length > 0 && !vscode.window.activeTextEditor;
  const viewColumn = isBeside ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
  await vscode.window.showTextDocument(Uri.joinPath(target, 'train.ts'), {
    viewColumn,
    preview: false,
  });
}

export function registerTutorial(): vscode.Disposable {
  return command('openExample', openExample);
}
