// How one trace looks in the Traces view.
import { basename } from 'node:path';
import bytes from 'bytes';
import * as vscode from 'vscode';
import { describeRunState, runStateOf, type RunState } from '../../common/model/run-info';
import { abbreviate } from '../../common/model/text';
import { TRACE_EXTENSION } from '../../common/runs/trace-name';
import { isRunning } from '../../common/runs/writer-process';
import { commandId } from '../commands';
import { startTimeMs, type FoundTrace } from './trace-finder';

const MAX_COMMAND_LENGTH = 300;

const ICONS: Record<RunState, { name: string; color?: string }> = {
  running: { name: 'loading~spin' },
  finished: { name: 'pass', color: 'testing.iconPassed' },
  failed: { name: 'error', color: 'testing.iconFailed' },
  killed: { name: 'warning', color: 'list.warningForeground' },
  unfinished: { name: 'warning', color: 'list.warningForeground' },
  unknown: { name: 'database' },
};

export function treeItemFor(trace: FoundTrace): vscode.TreeItem {
  const { uri, run } = trace;
  const state = runStateOf(run, isRunning(run));
  const stateText = describeRunState(run, state) ?? run.format;
  const started = new Date(startTimeMs(trace));
  const size = bytes.format(trace.sizeBytes, { decimalPlaces: 1, unitSeparator: ' ' });
  const command = run.command && abbreviate(run.command, MAX_COMMAND_LENGTH);
  const path = vscode.workspace.asRelativePath(uri);
  const descriptionParts = [shortTime(started), stateText, size, command];
  const tooltipLines = [path, run.name, started.toLocaleString(), command, size, stateText];

  const item = new vscode.TreeItem(basename(uri.fsPath, TRACE_EXTENSION));
  item.id = uri.fsPath;
  item.iconPath = iconOf(state);
  item.description = descriptionParts.filter(Boolean).join(' · ');
  item.tooltip = tooltipLines.filter(Boolean).join('\n');
  item.command = { command: commandId('traces.open'), title: 'Open', arguments: [trace] };
  return item;
}

/** The time of day, with the date unless it is today's. */
function shortTime(time: Date): string {
  const isToday = time.toDateString() === new Date().toDateString();
  return time.toLocaleString(vscode.env.language, {
    dateStyle: isToday ? undefined : 'short',
    timeStyle: 'short',
  });
}

function iconOf(state: RunState): vscode.ThemeIcon {
  const { name, color } = ICONS[state];
  return new vscode.ThemeIcon(name, color ? new vscode.ThemeColor(color) : undefined);
}
