// The commands that step through the recorded calls from a source file, as a debugger would.
import * as vscode from 'vscode';
import { InputError } from '../../common/model/input-error';
import type { Point } from '../../common/model/location';
import type { StepDirection } from '../../reading/analysis/source/source-index';
import type { OpenSource } from '../../reading/server/source-index-server';
import { registerCommand, type StepCommandName } from '../commands';
import { toPoint } from '../editor-ranges';
import type { OpenExplorers } from '../explorer/open-explorers';
import { SerialQueue } from '../serial-queue';
import { showSource } from '../sources/show-source';
import type { SourceFinder } from '../sources/source-finder';
import type { CurrentTrace } from './current-trace';

const DEAD_END_MESSAGE_MS = 3000;

interface CallStep {
  command: StepCommandName;
  direction: StepDirection;
  /** What to say if there is no call in that direction. */
  deadEndMessage: string;
}

const STEPS: CallStep[] = [
  { command: 'previousCall', direction: 'previous', deadEndMessage: 'There is no earlier call.' },
  { command: 'nextCall', direction: 'next', deadEndMessage: 'There is no later call.' },
  { command: 'stepInto', direction: 'into', deadEndMessage: 'This call made no traced call.' },
  { command: 'stepOut', direction: 'out', deadEndMessage: 'This call is at the top of the trace.' },
];

/** The optional argument of a step command. */
export interface StepOptions {
  /** Step from the selected call, wherever the editor's cursor is. */
  ignoresCursor?: boolean;
}

interface CallStepParts {
  currentTrace: CurrentTrace;
  explorers: OpenExplorers;
  sources: SourceFinder;
}

export function registerCallSteps(parts: CallStepParts): vscode.Disposable {
  // While a key is held down, each step must start where the step before it ended.
  const queue = new SerialQueue();
  const registrations = STEPS.map((step) =>
    registerCommand(step.command, (options?: StepOptions) =>
      queue.add(() => takeStep(step, options, parts)),
    ),
  );
  return vscode.Disposable.from(...registrations);
}

async function takeStep(
  { direction, deadEndMessage }: CallStep,
  options: StepOptions | undefined,
  { currentTrace, explorers, sources }: CallStepParts,
): Promise<void> {
  const trace = await currentTrace.get();
  if (!trace) throw new InputError('There is no trace yet. Run a file with tracing.');
  const cursor = options?.ignoresCursor ? undefined : await cursorIn(currentTrace);
  const address = await trace.server.step(direction, currentTrace.selected, cursor);
  if (!address) {
    vscode.window.setStatusBarMessage(deadEndMessage, DEAD_END_MESSAGE_MS);
    return;
  }
  await explorers.open(trace.uri, { preserveFocus: true, action: { do: 'reveal', address } });
  const location = await trace.server.callLocation(address);
  if (!location) return;
  const explorerColumn = explorers.explorerOf(trace.uri)?.panel.viewColumn;
  await showSource(sources, location, trace, { explorerColumn, takeFocus: true, cursorOnly: true });
}

/** Where the active editor's cursor is, if the trace has entries from that file. */
async function cursorIn(currentTrace: CurrentTrace): Promise<[OpenSource, Point] | undefined> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return undefined;
  const recorded = await currentTrace.findDocument(editor.document);
  return recorded && [recorded.source, toPoint(editor.selection.active)];
}
