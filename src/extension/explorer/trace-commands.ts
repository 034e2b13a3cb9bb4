// The commands that act on a whole trace: the one that is given, or else the one last in use.
import * as vscode from 'vscode';
import { InputError } from '../../common/model/input-error';
import type { PageAction } from '../../common/model/protocol';
import { command } from '../notifications';
import { openInExplorer } from './custom-editor';
import { exportTrace } from './export-trace';
import { explorers } from './open-explorers';
import { pickOtherRun } from './pick-other-run';

/** What a menu hands on: a file, or an item of the Traces view. */
type Given = vscode.Uri | { uri: vscode.Uri } | undefined;

function uriOf(given: Given): vscode.Uri | undefined {
  return given instanceof vscode.Uri ? given : given?.uri;
}

function traceOf(given: Given): vscode.Uri {
  const uri = uriOf(given) ?? explorers.active?.uri;
  if (!uri) throw new InputError('Open a trace first.');
  return uri;
}

function open(uri: vscode.Uri, order?: PageAction): Promise<void> {
  return openInExplorer(uri, { column: vscode.ViewColumn.Active, order });
}

export function registerTraceCommands(): vscode.Disposable {
  return vscode.Disposable.from(
    command('compareWithPrevious', (given: Given) => open(traceOf(given), { do: 'compare' })),
    command('compareWith', async (given: Given) => {
      const uri = traceOf(given);
      const path = await pickOtherRun(uri);
      if (path) await open(uri, { do: 'compare', path });
    }),
    command('firstNonFinite', (given: Given) =>
      open(traceOf(given), { do: 'findNonFinite', kind: 'any' }),
    ),
    command('export', (given: Given) => exportTrace(traceOf(given))),
    command('openAsTrace', async (given: Given) => {
      const uri =
        uriOf(given) ?? (await vscode.window.showOpenDialog({ title: 'Open as Trace' }))?.[0];
      if (uri) await open(uri);
    }),
  );
}
