import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { escapeIcons } from '../notifications';
import { startTimeMs, TraceFinder, type FoundTrace } from '../traces/trace-finder';

interface RunItem extends vscode.QuickPickItem {
  /** Missing for the item that opens a file dialog. */
  path?: string;
}

/** Asks the user which run to compare `trace` with, and returns the path of that run's trace. */
export async function pickOtherRun(trace: vscode.Uri): Promise<string | undefined> {
  const title = `Compare ${basename(trace.fsPath)} with which run?`;
  const picked = await vscode.window.showQuickPick(itemsBesides(trace), {
    title,
    matchOnDescription: true,
  });
  if (!picked) return undefined;
  if (picked.path) return picked.path;
  const defaultUri = vscode.Uri.joinPath(trace, '..');
  const files = await vscode.window.showOpenDialog({ title, defaultUri });
  return files?.[0]?.fsPath;
}

async function itemsBesides(trace: vscode.Uri): Promise<RunItem[]> {
  const traces = await new TraceFinder().list();
  const others = traces.filter(({ uri }) => uri.fsPath !== trace.fsPath);
  return [...others.map(itemFor), { label: '$(folder-opened) Another File…', alwaysShow: true }];
}

function itemFor(trace: FoundTrace): RunItem {
  const started = new Date(startTimeMs(trace)).toLocaleString();
  const folder = dirname(vscode.workspace.asRelativePath(trace.uri));
  return {
    label: escapeIcons(basename(trace.uri.fsPath)),
    description: escapeIcons(`${started} · ${folder}`),
    path: trace.uri.fsPath,
  };
}
