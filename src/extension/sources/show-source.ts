import { readFile } from 'node:fs/promises';
import * as vscode from 'vscode';
import { toUtf16Range } from '../../common/files/byte-columns';
import { decodeRaw } from '../../common/files/raw-text';
import { decodeText } from '../../common/files/text-file';
import { cannotRead } from '../../common/model/input-error';
import type { Location } from '../../common/model/location';
import { LINE_END } from '../../common/model/text';
import { toEditorRange } from '../editor-ranges';
import { isOcaml } from '../language-workers';
import { showWarning } from '../notifications';
import { chooseFile, type Origin } from './source-finder';

export interface Showing {
  /** The explorer's column, which the source must not cover. */
  beside?: vscode.ViewColumn;
  takeFocus: boolean;
  /** Put the cursor at its start, and select nothing. */
  collapses?: boolean;
}

/** OCaml counts bytes, so its saved files are read with every byte accounted for. */
export async function textToLocateIn(document: vscode.TextDocument): Promise<string> {
  if (!isOcaml(document.uri) || document.isDirty) return document.getText();
  return decodeText(await readFile(document.uri.fsPath), decodeRaw);
}

/** Selects `location` in an editor, where its code is now. */
export async function showSource(
  location: Location,
  origin: Origin,
  showing: Showing,
): Promise<void> {
  const path = await chooseFile(location.path, origin);
  if (!path) return;
  const document = await vscode.workspace
    .openTextDocument(vscode.Uri.file(path))
    .then(undefined, (error: unknown) => {
      throw cannotRead(path, error);
    });
  const text = await textToLocateIn(document);
  const { range, isGone } = (await origin.lookups?.locate(location, text)) ?? {
    range: toUtf16Range(location, text.split(LINE_END)),
    isGone: location.startLine > document.lineCount,
  };
  const whole = document.validateRange(toEditorRange(range));
  const selection = showing.collapses ? whole.with({ end: whole.start }) : whole;
  const editor = await vscode.window.showTextDocument(document, {
    viewColumn: showing.beside ? columnBeside(showing.beside, document) : undefined,
    preserveFocus: !showing.takeFocus,
    preview: true,
    selection,
  });
  editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  if (isGone) {
    showWarning(
      `Line ${location.startLine} of ${location.path} is gone: the file has changed since it was traced.`,
    );
  }
}

function columnBeside(
  explorer: vscode.ViewColumn,
  document: vscode.TextDocument,
): vscode.ViewColumn {
  const showing = vscode.window.visibleTextEditors
    .filter((editor) => editor.document === document)
    .map((editor) => editor.viewColumn);
  const all = vscode.window.tabGroups.all.map((group) => group.viewColumn);
  return [...showing, ...all].find((one) => one && one !== explorer) ?? vscode.ViewColumn.Beside;
}
