// Registers the explorer with VS Code, as the editor for trace files.
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { hasTraceExtension, TRACE_FOLDER } from '../../common/runs/trace-name';
import { connectExplorer } from './connection';
import type { ExplorerParts } from './editor-requests';
import { DEFAULT_VIEW_TYPE, EXPLORER_VIEW_TYPES } from './view-types';

export function registerExplorerEditor(parts: ExplorerParts): vscode.Disposable {
  const provider: vscode.CustomReadonlyEditorProvider = {
    openCustomDocument: (uri) => ({ uri, dispose: () => {} }),
    resolveCustomEditor: ({ uri }, panel) => connectExplorer(uri, panel, parts),
  };
  const registrations = EXPLORER_VIEW_TYPES.map((viewType) =>
    vscode.window.registerCustomEditorProvider(viewType, provider),
  );
  return vscode.Disposable.from(...registrations);
}

/**
 * If a trace is named on VS Code's command line, VS Code may open it before it knows of this
 * extension, and so as unreadable text. This opens such a tab again in the explorer.
 */
export async function reopenTracesShownAsText(): Promise<void> {
  for (const { activeTab, viewColumn } of vscode.window.tabGroups.all) {
    if (!(activeTab?.input instanceof vscode.TabInputText)) continue;
    const { uri } = activeTab.input;
    if (!isInTraceFolder(uri) || !hasTraceExtension(uri.path)) continue;
    await vscode.window.tabGroups.close(activeTab);
    await vscode.commands.executeCommand('vscode.openWith', uri, DEFAULT_VIEW_TYPE, viewColumn);
  }
}

function isInTraceFolder({ path }: vscode.Uri): boolean {
  return posix.basename(posix.dirname(path)) === TRACE_FOLDER;
}
