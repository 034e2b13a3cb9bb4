// The Traces view in the side bar, which lists the workspace's traces, and its commands.
import * as vscode from 'vscode';
import { messageOf } from '../../common/model/input-error';
import { removeTrace } from '../../common/runs/own-files';
import { commandId, type CommandName } from '../commands';
import type { OpenExplorers } from '../explorer/open-explorers';
import { showError } from '../notifications';
import { TRACE_GLOB, type FoundTrace } from './trace-finder';
import { TraceList } from './trace-list';

export function registerTracesView(explorers: OpenExplorers): vscode.Disposable {
  const list = new TraceList(() => view.visible);
  const view: vscode.TreeView<FoundTrace> = vscode.window.createTreeView('typetrace.traces', {
    treeDataProvider: list,
  });
  const watcher = vscode.workspace.createFileSystemWatcher(TRACE_GLOB);
  const refreshSoon = (): void => list.refreshSoon();
  return vscode.Disposable.from(
    list,
    view,
    watcher,
    watcher.onDidCreate(refreshSoon),
    watcher.onDidChange(refreshSoon),
    watcher.onDidDelete(refreshSoon),
    vscode.workspace.onDidChangeWorkspaceFolders(refreshSoon),
    vscode.commands.registerCommand(commandId('traces.refresh'), () => list.refresh()),
    registerRowCommand('traces.open', (trace) =>
      explorers.open(trace, { column: vscode.ViewColumn.Active }),
    ),
    registerRowCommand('traces.reveal', (trace) =>
      vscode.commands.executeCommand('revealInExplorer', trace),
    ),
    registerRowCommand('traces.delete', async (trace) => {
      await confirmAndDelete(trace);
      list.refresh();
    }),
  );
}

/** Registers a command of a row's menu. It does nothing if it is run without a row. */
function registerRowCommand(
  name: CommandName,
  handler: (trace: vscode.Uri) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(commandId(name), (row?: FoundTrace) =>
    row ? handler(row.uri) : undefined,
  );
}

async function confirmAndDelete(trace: vscode.Uri): Promise<void> {
  const confirmation = await vscode.window.showWarningMessage(
    'Delete this trace for good?',
    { modal: true, detail: vscode.workspace.asRelativePath(trace) },
    'Delete',
  );
  if (!confirmation) return;
  try {
    removeTrace(trace.fsPath);
  } catch (error) {
    showError(`Cannot delete ${trace.fsPath}: ${messageOf(error)}`);
  }
}
