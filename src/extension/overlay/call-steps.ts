// Moving through the recorded calls from the editor.
import * as vscode from 'vscode';
import type { Direction } from '../../reading/analysis/source/digest';
import { InputError } from '../../common/model/input-error';
import { toPoint } from '../editor-ranges';
import { openInExplorer } from '../explorer/custom-editor';
import { explorers } from '../explorer/open-explorers';
import { command } from '../notifications';
import { showSource } from '../sources/show-source';
import type { CurrentTrace } from './current-trace';

const STEPS: [command: string, Direction, ifNone: string][] = [
  ['previousCall', 'previous', 'There is no earlier call.'],
  ['nextCall', 'next', 'There is no later call.'],
  ['stepInto', 'into', 'This call made no traced call.'],
  ['stepOut', 'out', 'This call is at the top of the trace.'],
];

export function registerCallSteps(current: CurrentTrace): vscode.Disposable {
  async function step(direction: Direction, ifNone: string, ignoresCursor = false): Promise<void> {
    const trace = await current.followed();
    if (!trace) throw new InputError('There is no trace yet. Run a file with tracing.');
    const editor = ignoresCursor ? undefined : vscode.window.activeTextEditor;
    const present = editor && (await current.about(editor.document))?.[1];
    const address = await trace.lookups.step(
      direction,
      current.selected,
      present && [present, toPoint(editor.selection.active)],
    );
    if (!address) return void vscode.window.setStatusBarMessage(ifNone, 3000);
    await openInExplorer(trace.uri, { preserveFocus: true, order: { do: 'reveal', address } });
    const location = await trace.lookups.callLocation(address);
    const beside = explorers.showing(trace.uri)?.panel.viewColumn;
    if (location) await showSource(location, trace, { beside, takeFocus: true, collapses: true });
  }

  // In turn, so that a key that is held down takes each step from the one before.
  let queue: Promise<unknown> = Promise.resolve();
  return vscode.Disposable.from(
    ...STEPS.map(([name, direction, ifNone]) =>
      command(name, (options?: { ignoresCursor?: boolean }) => {
        const done = queue.then(() => step(direction, ifNone, options?.ignoresCursor));
        queue = done.catch(() => {});
        return done;
      }),
    ),
  );
}
