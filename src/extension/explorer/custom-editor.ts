import * as vscode from 'vscode';
import type { PageAction } from '../../common/model/protocol';
import { connectExplorer } from './connection';
import { explorers } from './open-explorers';

/** The default editor for files that are named like traces. */
export const EXPLORER = 'typetrace.explorer';
/** The same editor, offered for any `.db` or `.log`: one contribution cannot have two priorities. */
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

interface Opening {
  /** Where to open it if no trace is shown. */
  column?: vscode.ViewColumn;
  preserveFocus?: boolean;
  order?: PageAction;
}

/** Opens a trace where one is shown already. */
export async function openInExplorer(uri: vscode.Uri, opening: Opening = {}): Promise<void> {
  const { column = vscode.ViewColumn.Beside, preserveFocus, order } = opening;
  if (order) explorers.send(uri, order);
  const open = explorers.showing(uri);
  if (open) return open.panel.reveal(open.panel.viewColumn, preserveFocus);
  const showsTrace = ({ activeTab }: vscode.TabGroup): boolean =>
    activeTab?.input instanceof vscode.TabInputCustom &&
    activeTab.input.viewType.startsWith(EXPLORER);
  const viewColumn = vscode.window.tabGroups.all.find(showsTrace)?.viewColumn ?? column;
  const options = { viewColumn, preserveFocus, preview: true };
  await vscode.commands.executeCommand('vscode.openWith', uri, EXPLORER, options);
}

/** Shows `to` in place of `from`, with the same entries unfolded and selected. */
export async function moveExplorer(from: vscode.Uri | undefined, to: vscode.Uri): Promise<void> {
  const old = from && explorers.showing(from);
  if (old?.uri.fsPath === to.fsPath) return;
  const { view } = old ?? {};
  const bookmark = view && (await old?.worker.requests.bookmarkAt(view.cursor.selected));
  await openInExplorer(to, {
    preserveFocus: true,
    order: bookmark && { do: 'adopt', view, bookmark },
  });
  old?.panel.dispose();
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
