// Tells the user why a run recorded nothing, or less than its markers ask for.
import * as vscode from 'vscode';
import type { RunNotes } from '../../common/model/protocol';
import type { ReasonKind } from '../../common/runs/run-report';
import { executeCommand } from '../commands';
import {
  escapeIcons,
  SHOW_LOG_BUTTON,
  showWarning,
  type NotificationButton,
} from '../notifications';
import type { Launch } from './launch';
import type { TaskResult } from './run-task';

/** A notification has room for this many reasons. The log has them all. */
const MAX_NOTIFIED_REASONS = 2;

/** These mean that the command did not reach the marked code, which another command might. */
const UNREACHED_REASONS: ReasonKind[] = ['never-called', 'never-loaded'];

/** For a run that has a trace. The explorer shows the notes above it, with no notification. */
export function runNotesFor(launch: Launch, result: TaskResult, traceCount: number): RunNotes {
  const texts = result.reasons.map(({ text }) => text);
  if (traceCount > 1) {
    texts.push(
      `This run wrote ${traceCount} traces, one for each process or thread. The Traces view lists them all.`,
    );
  }
  return { texts, script: scriptToRunAnotherWay(launch, result) };
}

/** For a run that has no trace at all. */
export function noTraceMessage(launch: Launch, result: TaskResult): string {
  const reasons = result.reasons.slice(0, MAX_NOTIFIED_REASONS).map(({ text }) => text);
  if (result.reasons.length > MAX_NOTIFIED_REASONS) reasons.push('The log has more reasons.');
  return [howItEnded(launch, result), ...reasons].join(' ');
}

export function showNoTraceWarning(launch: Launch, result: TaskResult): void {
  const script = scriptToRunAnotherWay(launch, result);
  const buttons: NotificationButton[] = [];
  if (script) {
    const onClick = (): Promise<void> => executeCommand('chooseRun', vscode.Uri.file(script));
    buttons.push({ title: 'Run Another Way…', onClick });
  }
  showWarning(noTraceMessage(launch, result), ...buttons, SHOW_LOG_BUTTON);
}

/**
 * A quieter warning, in the status bar. It stays until the next run, because any trace that is in
 * view until then is an older one.
 */
export class NoTraceReminder implements vscode.Disposable {
  private message: vscode.Disposable | undefined;

  show({ title }: Launch): void {
    this.hide();
    const text = `$(warning) ${escapeIcons(title)} again recorded nothing`;
    this.message = vscode.window.setStatusBarMessage(text);
  }

  hide(): void {
    this.message?.dispose();
    this.message = undefined;
  }

  dispose(): void {
    this.hide();
  }
}

function howItEnded({ title }: Launch, { exitCode, wasStopped }: TaskResult): string {
  if (exitCode === 0) return `${title} recorded nothing.`;
  if (wasStopped || exitCode === undefined) {
    return `${title} was stopped before it recorded anything.`;
  }
  return `${title} ended with exit code ${exitCode} before it recorded anything. The terminal has its output.`;
}

/** The script that was run, if it did not reach its marked code. Otherwise nothing. */
function scriptToRunAnotherWay({ file }: Launch, { reasons }: TaskResult): string | undefined {
  return reasons.some(({ kind }) => UNREACHED_REASONS.includes(kind)) ? file : undefined;
}
