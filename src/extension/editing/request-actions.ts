// Gets actions from src/annotate, and turns their edits into VS Code's. An action is an edit, such
// as adding a type annotation, or the reason why that edit cannot be made.
import * as vscode from 'vscode';
import type { ActionChoice, ResolvedAction } from '../../annotate/code-actions';
import type { TextEdit } from '../../annotate/text-edits';
import { isOcaml } from '../documents';
import { rangeBetween } from '../editor-ranges';
import type { LanguageWorkers } from '../language-workers';

/**
 * Lists the actions for a selection or, with `chosen`, works out that one action. Returns nothing
 * if the document changed meanwhile, since the edits would then be at the wrong offsets.
 */
export async function requestActions(
  workers: LanguageWorkers,
  document: vscode.TextDocument,
  range: vscode.Range,
  chosen?: ActionChoice,
): Promise<ResolvedAction[] | undefined> {
  const { uri, version } = document;
  const request = {
    path: uri.fsPath,
    text: document.getText(),
    start: document.offsetAt(range.start),
    end: document.offsetAt(range.end),
    chosen,
  };
  const actions = isOcaml(uri)
    ? await workers.ocaml.requests.actions(request)
    : await workers.typeScript.requests.actions(request, unsavedTexts());
  return document.version === version ? actions : undefined;
}

/** All the edits go into one `WorkspaceEdit`, so that they are one step to undo. */
export function toWorkspaceEdit(
  document: vscode.TextDocument,
  edits: TextEdit[],
): vscode.WorkspaceEdit {
  const workspaceEdit = new vscode.WorkspaceEdit();
  for (const { start, end, text } of edits) {
    workspaceEdit.replace(document.uri, rangeBetween(document, start, end), text);
  }
  return workspaceEdit;
}

function unsavedTexts(): Record<string, string> {
  const unsaved = vscode.workspace.textDocuments.filter(
    ({ isDirty, uri }) => isDirty && uri.scheme === 'file',
  );
  return Object.fromEntries(unsaved.map((document) => [document.uri.fsPath, document.getText()]));
}
