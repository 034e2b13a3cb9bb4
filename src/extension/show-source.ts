import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { isInside } from '../files/folders';
import { decodeRaw } from '../files/raw-text';
import { findSource, toUtf16Range } from '../files/source-files';
import { decodeText } from '../files/text-file';
import { InputError } from '../model/input-error';
import type { Location } from '../model/location';
import { toEditorRange } from './editor-ranges';
import { workspaceFolders } from './folders';

export interface Origin {
  tracePath: string;
  recordedRoot: string | undefined;
  /** The explorer's column, which the source must not cover. */
  column: vscode.ViewColumn | undefined;
  takeFocus: boolean;
}

const allowedFolders = new Set<string>();

/** Selects `location` in an editor beside the explorer. */
export async function showSource(location: Location, origin: Origin): Promise<void> {
  const folders = workspaceFolders();
  const path = findSource(location.path, { ...origin, workspaceFolders: folders });
  if (!path) {
    throw new InputError(
      `The source file ${location.path} is missing: it is not in the workspace, ` +
        'nor in a folder above the trace.',
    );
  }
  if (!folders.some((folder) => isInside(folder, path)) && !(await mayOpen(path))) return;

  const document = await vscode.workspace.openTextDocument(vscode.Uri.file(path));
  const needsBytes = location.columnUnit === 'byte' && !document.isDirty;
  const text = needsBytes ? decodeText(await readFile(path), decodeRaw) : document.getText();
  const selection = document.validateRange(toEditorRange(toUtf16Range(location, text)));
  const editor = await vscode.window.showTextDocument(document, {
    viewColumn: columnBeside(origin.column, document),
    preserveFocus: !origin.takeFocus,
    preview: true,
    selection,
  });
  editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

/** A trace can name any path. */
async function mayOpen(path: string): Promise<boolean> {
  if (allowedFolders.has(dirname(path))) return true;
  const question = 'This entry points to a file outside the workspace. Open it?';
  const answer = await vscode.window.showWarningMessage(
    question,
    { modal: true, detail: path },
    'Open',
  );
  if (answer) allowedFolders.add(dirname(path));
  return answer !== undefined;
}

function columnBeside(
  explorer: vscode.ViewColumn | undefined,
  document: vscode.TextDocument,
): vscode.ViewColumn {
  const showing = vscode.window.visibleTextEditors
    .filter((editor) => editor.document === document)
    .map((editor) => editor.viewColumn);
  const all = vscode.window.tabGroups.all.map((group) => group.viewColumn);
  return [...showing, ...all].find((one) => one && one !== explorer) ?? vscode.ViewColumn.Beside;
}
