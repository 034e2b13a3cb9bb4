import { createBirpc } from 'birpc';
import * as vscode from 'vscode';
import { messageOf } from '../model/input-error';
import type { ExplorerRequests, Remote } from '../model/protocol';
import { ERRORS_AS_TEXT } from '../model/rpc-errors';
import { loadExplorerPage } from './explorer-page';
import { showError } from './messages';
import { showSource } from './show-source';
import { WorkerClient } from './worker-client';
import type { TraceWorker } from './workers/trace-worker';

/** The default editor for files that are named like traces. */
export const EXPLORER = 'typetrace.explorer';
/** The same editor, offered for any `.db`: one contribution cannot have two priorities. */
export const OFFERED_EXPLORER = 'typetrace.explorer.any';

export function registerExplorer(): vscode.Disposable {
  const provider: vscode.CustomReadonlyEditorProvider = {
    openCustomDocument: (uri) => ({ uri, dispose: () => {} }),
    resolveCustomEditor: ({ uri }, panel) => connect(uri, panel),
  };
  return vscode.Disposable.from(
    ...[EXPLORER, OFFERED_EXPLORER].map((viewType) =>
      vscode.window.registerCustomEditorProvider(viewType, provider),
    ),
  );
}

/** Opens a trace where one is shown already, or else beside the active editor. */
export async function openInExplorer(uri: vscode.Uri): Promise<void> {
  const showsTrace = ({ activeTab }: vscode.TabGroup): boolean =>
    activeTab?.input instanceof vscode.TabInputCustom &&
    activeTab.input.viewType.startsWith(EXPLORER);
  const viewColumn = vscode.window.tabGroups.all.find(showsTrace)?.viewColumn;
  const options = { viewColumn: viewColumn ?? vscode.ViewColumn.Beside, preview: true };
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

function connect(uri: vscode.Uri, panel: vscode.WebviewPanel): void {
  const worker = new WorkerClient<TraceWorker>('trace-worker.js', uri.fsPath);
  const requests: Remote<ExplorerRequests> = {
    open: () =>
      uri.scheme === 'file'
        ? worker.requests.open()
        : Promise.reject(new Error(`Only a file on disk can be opened, not a ${uri.scheme}: one.`)),
    rows: (first, count) => worker.requests.rows(first, count),
    setExpanded: (index, isExpanded) => worker.requests.setExpanded(index, isExpanded),
    parentOf: (index) => worker.requests.parentOf(index),
    async showSource(index, takeFocus) {
      try {
        const location = await worker.requests.locationAt(index);
        const { root: recordedRoot } = await worker.requests.open();
        const origin = { tracePath: uri.fsPath, recordedRoot, column: panel.viewColumn, takeFocus };
        if (location) await showSource(location, origin);
      } catch (error) {
        showError(messageOf(error));
      }
    },
    reload: () => Promise.resolve(worker.dispose()),
    async openWithOtherEditor() {
      await vscode.commands.executeCommand('workbench.action.reopenWithEditor');
    },
  };
  const { webview } = panel;
  const subscriptions: vscode.Disposable[] = [worker];
  createBirpc(requests, {
    post: (message) => void webview.postMessage(message),
    on: (listener) => void webview.onDidReceiveMessage(listener, undefined, subscriptions),
    ...ERRORS_AS_TEXT,
  });
  panel.onDidDispose(() => vscode.Disposable.from(...subscriptions).dispose() as void);
  loadExplorerPage(webview);
}
