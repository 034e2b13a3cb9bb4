import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { withoutIcons } from '../notifications';
import { FoundTraces, startedMs } from '../traces/trace-finder';

/** Asks which run to compare `trace` with, and returns its path. */
export async function pickOtherRun(trace: vscode.Uri): Promise<string | undefined> {
  const choices = async (): Promise<(vscode.QuickPickItem & { path?: string })[]> => {
    const others = (await new FoundTraces().list()).filter(
      ({ uri }) => uri.fsPath !== trace.fsPath,
    );
    const items = others.map((other) => ({
      label: withoutIcons(basename(other.uri.fsPath)),
      description: withoutIcons(
        `${new Date(startedMs(other)).toLocaleString()} · ${dirname(vscode.workspace.asRelativePath(other.uri))}`,
      ),
      path: other.uri.fsPath,
    }));
    return [...items, { label: '$(folder-opened) Another File…', alwaysShow: true }];
  };
  const title = `Compare ${basename(trace.fsPath)} with which run?`;
  const choice = await vscode.window.showQuickPick(choices(), { title, matchOnDescription: true });
  if (!choice || choice.path) return choice?.path;
  const defaultUri = vscode.Uri.joinPath(trace, '..');
  return (await vscode.window.showOpenDialog({ title, defaultUri }))?.[0]?.fsPath;
}
