// The commands that act on a whole trace.
import * as vscode from 'vscode';
import { InputError } from '../../common/model/input-error';
import type { PageAction } from '../../common/model/protocol';
import { registerCommand } from '../commands';
import { exportTrace } from './export-trace';
import type { OpenExplorers } from './open-explorers';
import { pickOtherRun } from './pick-other-run';

/** A menu passes a file or a row of the Traces view. The Command Palette passes nothing. */
type MenuTarget = vscode.Uri | { uri: vscode.Uri } | undefined;

export function registerTraceCommands(explorers: OpenExplorers): vscode.Disposable {
  /** With no target, a command acts on the trace of the most recently used explorer. */
  function traceOf(target: MenuTarget): vscode.Uri {
    const trace = uriOf(target) ?? explorers.active?.uri;
    if (!trace) throw new InputError('Open a trace first.');
    return trace;
  }

  function open(trace: vscode.Uri, action?: PageAction): Promise<void> {
    return explorers.open(trace, { column: vscode.ViewColumn.Active, action });
  }

  return vscode.Disposable.from(
    registerCommand('compareWithPrevious', (target: MenuTarget) =>
      open(traceOf(target), { do: 'compare' }),
    ),
    registerCommand('compareWith', async (target: MenuTarget) => {
      const trace = traceOf(target);
      const path = await pickOtherRun(trace);
      if (path) await open(trace, { do: 'compare', path });
    }),
    registerCommand('firstNonFinite', (target: MenuTarget) =>
      open(traceOf(target), { do: 'findNonFinite', kind: 'any' }),
    ),
    registerCommand('export', (target: MenuTarget) => exportTrace(traceOf(target))),
    registerCommand('openAsTrace', async (target: MenuTarget) => {
      const file = uriOf(target) ?? (await pickFile());
      if (file) await open(file);
    }),
  );
}

function uriOf(target: MenuTarget): vscode.Uri | undefined {
  return target instanceof vscode.Uri ? target : target?.uri;
}

async function pickFile(): Promise<vscode.Uri | undefined> {
  const files = await vscode.window.showOpenDialog({ title: 'Open as Trace' });
  return files?.[0];
}
