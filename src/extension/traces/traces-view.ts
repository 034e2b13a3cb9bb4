import { basename } from 'node:path';
import bytes from 'bytes';
import * as vscode from 'vscode';
import { messageOf } from '../../common/model/input-error';
import { describeRunState, runStateOf, type RunState } from '../../common/model/run-info';
import { abbreviate } from '../../common/model/text';
import { isRunning } from '../../common/runs/writer-process';
import { removeTrace } from '../../common/runs/own-files';
import { openInExplorer } from '../explorer/custom-editor';
import { startedMs, TRACE_GLOB, type FoundTrace } from './trace-finder';
import { TraceList } from './trace-list';
import { showError } from '../notifications';

const ICONS: Record<RunState, { name: string; colour?: string }> = {
  running: { name: 'loading~spin' },
  finished: { name: 'pass', colour: 'testing.iconPassed' },
  failed: { name: 'error', colour: 'testing.iconFailed' },
  killed: { name: 'warning', colour: 'list.warningForeground' },
  unfinished: { name: 'warning', colour: 'list.warningForeground' },
  unknown: { name: 'database' },
};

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
  const state = runStateOf(run, isRunning(run));
  const ending = describeRunState(run, state) ?? run.format;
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
  item.iconPath = iconOf(state);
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

function iconOf(state: RunState): vscode.ThemeIcon {
  const { name, colour } = ICONS[state];
  return new vscode.ThemeIcon(name, colour ? new vscode.ThemeColor(colour) : undefined);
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
