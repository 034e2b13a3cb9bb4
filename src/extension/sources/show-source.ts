import { readFile } from 'node:fs/promises';
import * as vscode from 'vscode';
import { toUtf16Range } from '../../common/files/byte-columns';
import { decodeRaw } from '../../common/files/raw-text';
import { decodeText } from '../../common/files/text-file';
import { cannotRead } from '../../common/model/input-error';
import type { MappedRange, Location } from '../../common/model/location';
import { LINE_END } from '../../common/model/text';
import { isOcaml } from '../documents';
import { toEditorRange } from '../editor-ranges';
import { showWarning } from '../notifications';
import type { PathOrigin, SourceFinder } from './source-finder';

interface ShowSourceOptions {
  /** The source is shown in another column than this, so that it does not cover the explorer. */
  explorerColumn?: vscode.ViewColumn;
  takeFocus: boolean;
  /** Put the cursor at the start of the location, and select nothing. */
  cursorOnly?: boolean;
}

/** Selects a recorded location in an editor. If the file was edited since, it follows the code. */
export async function showSource(
  sources: SourceFinder,
  location: Location,
  origin: PathOrigin,
  { explorerColumn, takeFocus, cursorOnly }: ShowSourceOptions,
): Promise<void> {
  const path = await sources.resolve(location.path, origin);
  if (!path) return;
  const document = await openDocument(path);
  const located = await locateIn(document, location, origin);
  const range = document.validateRange(toEditorRange(located.range));
  const selection = cursorOnly ? range.with({ end: range.start }) : range;
  const editor = await vscode.window.showTextDocument(document, {
    viewColumn: explorerColumn ? columnOtherThan(explorerColumn, document) : undefined,
    preserveFocus: !takeFocus,
    preview: true,
    selection,
  });
  editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  if (located.isGone) {
    showWarning(
      `Line ${location.startLine} of ${location.path} is gone: the file has changed since it was traced.`,
    );
  }
}

/**
 * The text in which to look for recorded locations. OCaml's columns count bytes, and the editor's
 * text does not keep bytes that are invalid UTF-8, so a saved OCaml file is read from disk.
 */
export async function textToLocateIn(document: vscode.TextDocument): Promise<string> {
  if (!isOcaml(document.uri) || document.isDirty) return document.getText();
  return decodeText(await readFile(document.uri.fsPath), decodeRaw);
}

async function openDocument(path: string): Promise<vscode.TextDocument> {
  try {
    return await vscode.workspace.openTextDocument(vscode.Uri.file(path));
  } catch (error) {
    throw cannotRead(path, error);
  }
}

async function locateIn(
  document: vscode.TextDocument,
  location: Location,
  { server }: PathOrigin,
): Promise<MappedRange> {
  const text = await textToLocateIn(document);
  if (server) return server.locate(location, text);
  // With no trace there is no recorded text, so edits cannot be followed.
  return {
    range: toUtf16Range(location, text.split(LINE_END)),
    isGone: location.startLine > document.lineCount,
  };
}

/** Prefers a column that shows the document already, then any existing column, then a new one. */
function columnOtherThan(
  explorerColumn: vscode.ViewColumn,
  document: vscode.TextDocument,
): vscode.ViewColumn {
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.document === document);
  const columns = [...editors, ...vscode.window.tabGroups.all].map(({ viewColumn }) => viewColumn);
  return columns.find((column) => column && column !== explorerColumn) ?? vscode.ViewColumn.Beside;
}
