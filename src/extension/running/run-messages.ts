// Tells the user why a run recorded nothing, or less than its markers ask.
import * as vscode from 'vscode';
import type { RunNotes } from '../../common/model/protocol';
import type { Reason } from '../../common/runs/run-report';
import { log } from '../log';
import { plain, SHOW_LOG, withoutIcons } from '../notifications';
import type { Launch } from './launch';
import type { Ending } from './run-task';

const RUN_ANOTHER_WAY = 'Run Another Way…';
/** A notification has room for this many. The log has them all. */
const MAX_REASONS = 2;

/** The script that was run, if the marked code waits for some other command to reach it. */
function scriptToReplace({ file }: Launch, reasons: Reason[]): string | undefined {
  return reasons.some(({ kind }) => kind === 'never-called' || kind === 'never-loaded')
    ? file
    : undefined;
}

/** What to show above the trace, where it interrupts nobody. */
export function notesFor(launch: Launch, { reasons }: Ending, traceCount: number): RunNotes {
  const several = `This run wrote ${traceCount} traces, one for each process or thread. The Traces view lists them all.`;
  return {
    texts: [...reasons.map(({ text }) => text), ...(traceCount > 1 ? [several] : [])],
    script: scriptToReplace(launch, reasons),
  };
}

/** Why there is no trace at all. */
export function whyNoTrace({ title }: Launch, { exitCode, wasStopped, reasons }: Ending): string {
  const texts = reasons.slice(0, MAX_REASONS).map(({ text }) => text);
  if (reasons.length > MAX_REASONS) texts.push('The log has more reasons.');
  if (exitCode === 0) return [`${title} recorded nothing.`, ...texts].join(' ');
  const lead =
    wasStopped || exitCode === undefined
      ? `${title} was stopped before it recorded anything.`
      : `${title} ended with exit code ${exitCode} before it recorded anything. The terminal has its output.`;
  return [lead, ...texts].join(' ');
}

export async function showNoTrace(launch: Launch, ending: Ending): Promise<void> {
  const script = scriptToReplace(launch, ending.reasons);
  const choice = await vscode.window.showWarningMessage(
    plain(`Typetrace: ${whyNoTrace(launch, ending)}`),
    ...(script ? [RUN_ANOTHER_WAY] : []),
    SHOW_LOG,
  );
  if (choice === SHOW_LOG) log.show();
  else if (choice)
    await vscode.commands.executeCommand('typetrace.chooseRun', vscode.Uri.file(script!));
}

let reminder: vscode.Disposable | undefined;

/** Stays in the status bar until the next run, since any trace in view is an older one. */
export function remindOfNoTrace({ title }: Launch): void {
  clearReminder();
  reminder = vscode.window.setStatusBarMessage(
    `$(warning) ${withoutIcons(title)} again recorded nothing`,
  );
}

export function clearReminder(): void {
  reminder?.dispose();
}
