// Notifications to the user, and the escapes that keep VS Code from reading quoted text as markup.
import * as vscode from 'vscode';
import { describeError, isBug } from '../common/model/bugs';
import { messageOf } from '../common/model/input-error';
import { log, logBug } from './log';

const ZERO_WIDTH_SPACE = '\u200b';

export interface NotificationButton extends vscode.MessageItem {
  onClick(): unknown;
}

export const SHOW_LOG_BUTTON: NotificationButton = { title: 'Show Log', onClick: () => log.show() };

/**
 * A notification turns `[text](command:…)` into a link that runs a command. Our messages quote
 * paths from traces, which anyone may have written.
 */
export function escapeLinks(text: string): string {
  return text.replaceAll('](', `]${ZERO_WIDTH_SPACE}(`);
}

/** A pick list and the status bar draw `$(name)` as an icon, even in a file name or a script. */
export function escapeIcons(text: string): string {
  return text.replaceAll('$(', `$${ZERO_WIDTH_SPACE}(`);
}

export function showInfo(message: string, ...buttons: NotificationButton[]): void {
  notify('showInformationMessage', message, buttons);
}

export function showWarning(message: string, ...buttons: NotificationButton[]): void {
  notify('showWarningMessage', message, buttons);
}

/** Also writes the message to the log. */
export function showError(message: string): void {
  log.warn(message);
  notify('showErrorMessage', message, []);
}

/** Shows any error. If it is a bug of ours, the message says so and the log gets the stack. */
export function showFailure(error: unknown): void {
  if (error instanceof vscode.FileSystemError || !isBug(error)) {
    showError(messageOf(error));
    return;
  }
  logBug(error);
  notify('showErrorMessage', describeError(error), [SHOW_LOG_BUTTON]);
}

/** Runs `work`, and shows its error if it fails. The promise never rejects. */
export async function showingFailure(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    showFailure(error);
  }
}

function notify(
  method: 'showInformationMessage' | 'showWarningMessage' | 'showErrorMessage',
  message: string,
  buttons: NotificationButton[],
): void {
  const text = escapeLinks(`Typetrace: ${message}`);
  void vscode.window[method](text, ...buttons).then((clicked) => clicked?.onClick());
}
