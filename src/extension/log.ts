// The "Typetrace" channel of the Output panel: what was run, why it recorded little, and our bugs.
import * as vscode from 'vscode';
import { isBug, stackOf } from '../common/model/bugs';

const MAX_REMEMBERED_STACKS = 100;

export const log = vscode.window.createOutputChannel('Typetrace', { log: true });

/** An explorer polls several times a second, and would otherwise log the same bug each time. */
const loggedStacks = new Set<string>();

/**
 * Logs the stack of a bug of ours, once. An error that bad input caused is not logged, since the
 * code that shows it to the user does that. Returns nothing, so `.catch(logBug)` gives `undefined`.
 */
export function logBug(error: unknown): undefined {
  const stack = stackOf(error);
  if (!isBug(error) || loggedStacks.has(stack)) return;
  if (loggedStacks.size >= MAX_REMEMBERED_STACKS) loggedStacks.clear();
  loggedStacks.add(stack);
  log.error(stack);
}
