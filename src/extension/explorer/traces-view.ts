import { basename } from 'node:path';
import bytes from 'bytes';
import * as vscode from 'vscode';
import { messageOf } from '../../common/model/input-error';
import { abbreviate } from '../../common/model/text';
import { endingOf } from '../../common/model/run-notices';
import { isRunning } from '../../common/runs/writer-process';
import { removeTrace } from '../../common/runs/own-files';
import { openInExplorer } from './editor';
import { startedMs, TRACE_GLOB, type FoundTrace } from './found-traces';
import { TraceList } from './trace-list';
import { showError } from '../messages';

export function registerTracesView(): vscode.Disposable {
  const list = new TraceList(itemFor, () => view.visible);
  const view: vscode.TreeView<FoundTrace> = vscode.window.createTreeView('typetrace.traces', {
    treeDataProvider: list,
  });
  const refreshSoon = (): void => list.refreshSoon();
  const watcher = vscode.workspace.createFileSystemWatcher(TRACE_GLOB);
  const command = (name: string, act: (uri: vscode.Uri) => unknown): vscode.Disposable =>
    vscode.commands.registerCommand(
      `typetrace.traces.${name}`,
      (trace?: FoundTrace) => trace && act(trace.uri),
    );
  return vscode.Disposable.from(
    list,
    view,
    watcher,
    ...[watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete].map((on) => on(refreshSoon)),
    vscode.workspace.onDidChangeWorkspaceFolders(refreshSoon),
    vscode.commands.registerCommand('typetrace.traces.refresh', () => list.refresh()),
    command('open', (uri) => openInExplorer(uri, { column: vscode.ViewColumn.Active })),
    command('reveal', (uri) => vscode.commands.executeCommand('revealInExplorer', uri)),
    command('delete', (uri) => deleteTrace(uri).then(() => list.refresh())),
  );
}

function itemFor(trace: FoundTrace): vscode.TreeItem {
  const { uri, run } = trace;
  const known = endingOf(run, isRunning(run));
  const ending = known ?? run.format;
  const started = new Date(startedMs(trace));
  const isToday = started.toDateString() === new Date().toDateString();
  const time = started.toLocaleString(vscode.env.language, {
    dateStyle: isToday ? undefined : 'short',
    timeStyle: 'short',
  });
  const size = bytes.format(trace.bytes, { decimalPlaces: 1, unitSeparator: ' ' });
  const command = run.command && abbreviate(run.command, 300);
  const item = new vscode.TreeItem(basename(uri.fsPath, '.db'));
  item.id = uri.fsPath;
  item.iconPath = iconOf(known);
  item.description = [time, ending, size, command].filter(Boolean).join(' · ');
  const lines = [
    vscode.workspace.asRelativePath(uri),
    run.name,
    started.toLocaleString(),
    command,
    size,
    ending,
  ];
  item.tooltip = lines.filter(Boolean).join('\n');
  item.command = { command: 'typetrace.traces.open', title: 'Open', arguments: [trace] };
  return item;
}

function iconOf(ending: string | undefined): vscode.ThemeIcon {
  const icon = (name: string, colour?: string): vscode.ThemeIcon =>
    new vscode.ThemeIcon(name, colour ? new vscode.ThemeColor(colour) : undefined);
  if (ending === undefined) return icon('database');
  if (ending === 'running') return icon('loading~spin');
  if (ending === 'finished') return icon('pass', 'testing.iconPassed');
  return ending.startsWith('exit')
    ? icon('error', 'testing.iconFailed')
    : icon('warning', 'list.warningForeground');
}

async function deleteTrace(uri: vscode.Uri): Promise<void> {
  const options = { modal: true, detail: vscode.workspace.asRelativePath(uri) };
  if (!(await vscode.window.showWarningMessage('Delete this trace for good?', options, 'Delete')))
    return;
  try {
    removeTrace(uri.fsPath);
  } catch (error) {
    showError(`Cannot delete ${uri.fsPath}: ${messageOf(error)}`);
  }
}
