// The "Typetrace" channel of the Output panel: what was run, why it recorded little, and our bugs.
import * as vscode from 'vscode';
import { isBug, stackOf } from '../common/model/bugs';

const MAX_REMEMBERED = 100;

export const log = vscode.window.createOutputChannel('Typetrace', { log: true });

/** An explorer asks several times a second, and may get the same error each time. */
const logged = new Set<string>();

/** Logs the stack of a bug of ours, once. Bad input is left to whoever shows it. */
export function logBug(error: unknown): undefined {
  const stack = stackOf(error);
  if (!isBug(error) || logged.has(stack)) return;
  if (logged.size >= MAX_REMEMBERED) logged.clear();
  logged.add(stack);
  log.error(stack);
}
