import * as vscode from 'vscode';
import { connectExplorer } from './explorer-connection';

/** The default editor for files that are named like traces. */
export const EXPLORER = 'typetrace.explorer';
/** The same editor, offered for any `.db`: one contribution cannot have two priorities. */
export const OFFERED_EXPLORER = 'typetrace.explorer.any';

export function registerExplorer(): vscode.Disposable {
  const provider: vscode.CustomReadonlyEditorProvider = {
    openCustomDocument: (uri) => ({ uri, dispose: () => {} }),
    resolveCustomEditor: ({ uri }, panel) => connectExplorer(uri, panel),
  };
  return vscode.Disposable.from(
    ...[EXPLORER, OFFERED_EXPLORER].map((viewType) =>
      vscode.window.registerCustomEditorProvider(viewType, provider),
    ),
  );
}

/** Opens a trace where one is shown already, or else in `column`. */
export async function openInExplorer(
  uri: vscode.Uri,
  column = vscode.ViewColumn.Beside,
): Promise<void> {
  const showsTrace = ({ activeTab }: vscode.TabGroup): boolean =>
    activeTab?.input instanceof vscode.TabInputCustom &&
    activeTab.input.viewType.startsWith(EXPLORER);
  const viewColumn = vscode.window.tabGroups.all.find(showsTrace)?.viewColumn;
  const options = { viewColumn: viewColumn ?? column, preview: true };
  await vscode.commands.executeCommand('vscode.openWith', uri, EXPLORER, options);
}

/** A trace that is named as VS Code starts is opened before it knows of us, as unreadable text. */
export async function reopenTracesShownAsText(): Promise<void> {
  for (const { activeTab: tab, viewColumn } of vscode.window.tabGroups.all) {
    const uri = tab?.input instanceof vscode.TabInputText ? tab.input.uri : undefined;
    if (!tab || !uri || !/\/\.typetrace\/[^/]+\.db$/.test(uri.path)) continue;
    await vscode.window.tabGroups.close(tab);
    await vscode.commands.executeCommand('vscode.openWith', uri, EXPLORER, viewColumn);
  }
}
