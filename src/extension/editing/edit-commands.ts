// Makes each action of src/annotate a command, such as `typetrace.addType`.
import * as vscode from 'vscode';
import { ACTION_IDS, type ActionId, type ActionChoice } from '../../annotate/code-actions';
import { InputError } from '../../common/model/input-error';
import type { Mode } from '../../common/model/site';
import { WORD_HELP } from '../../common/settings/marker-words';
import { registerCommand } from '../commands';
import { isSource } from '../documents';
import type { LanguageWorkers } from '../language-workers';
import { showInfo } from '../notifications';
import { LEVEL_WORDS } from './marker-help';
import { requestActions, toWorkspaceEdit } from './request-actions';

/** What to say when a command has nothing to act on at the cursor. */
const NOT_APPLICABLE_MESSAGES: Record<ActionId, string> = {
  addType: 'Put the cursor on a binding, a parameter or a function that has no annotation.',
  removeType: 'Put the cursor on a binding, a parameter or a function that has an annotation.',
  addFunctionTypes: 'The cursor is in no function that lacks an annotation.',
  removeFunctionTypes: 'The cursor is in no function that has an annotation.',
  addSelectionTypes: 'Nothing in the selection lacks an annotation.',
  removeSelectionTypes: 'Nothing in the selection has an annotation.',
  addMarker: 'The cursor is in no function or statement that lacks a marker.',
  removeMarker: 'There is no marker here.',
  fixMarker: 'There is no marker here.',
  setLevel: 'There is no marker here.',
  setMode: 'There is no marker here, or it has that mode already.',
  toggleSkip: 'Put the cursor on a name that a marker records.',
  logExpression: 'Select a whole expression in TypeScript or JavaScript.',
  removeTracing: 'This file has no @trace marker and no log.',
};

const MODES: Mode[] = ['debug', 'track', 'diagn'];

interface ArgumentPrompt {
  title: string;
  items: (vscode.QuickPickItem & { argument: string })[];
}

/** The actions that need an argument, and how to ask for it. */
const ARGUMENT_PROMPTS: Partial<Record<ActionId, ArgumentPrompt>> = {
  setMode: {
    title: 'Mode',
    items: MODES.map((mode) => ({
      label: mode,
      // The help is in Markdown, which a pick list does not render.
      description: WORD_HELP[mode].replaceAll('`', ''),
      argument: mode,
    })),
  },
  setLevel: {
    title: 'Level: recorded when the run has this level or a higher one',
    items: LEVEL_WORDS.map((level) => ({ label: level, argument: level })),
  },
};

/**
 * A key binding may give the action's argument, such as a mode. A code action also gives the file
 * and the range that it was offered for. Otherwise a command acts on the active editor's selection.
 */
type CommandArguments = [argument?: unknown, file?: vscode.Uri, range?: vscode.Range];

export function registerEditCommands(workers: LanguageWorkers): vscode.Disposable {
  const registrations = ACTION_IDS.map((id) =>
    registerCommand(id, (...args: CommandArguments) => performAction(workers, id, args)),
  );
  return vscode.Disposable.from(...registrations);
}

async function performAction(
  workers: LanguageWorkers,
  id: ActionId,
  [argument, file, givenRange]: CommandArguments,
): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const document = file ? await vscode.workspace.openTextDocument(file) : editor?.document;
  const range = givenRange ?? editor?.selection;
  if (!document || !range || !isSource(document.uri)) {
    throw new InputError('Open a saved TypeScript, JavaScript or OCaml file.');
  }
  const choice = await completeChoice(id, argument);
  if (!choice) return;

  const progress = { location: vscode.ProgressLocation.Window, title: 'Typetrace: editing' };
  const actions = await vscode.window.withProgress(progress, () =>
    requestActions(workers, document, range, choice),
  );
  if (!actions) {
    throw new InputError('The file changed while the edit was being worked out. Try again.');
  }
  const [action] = actions;
  if (!action?.edits) throw new InputError(action?.whyNot ?? NOT_APPLICABLE_MESSAGES[id]);
  await vscode.workspace.applyEdit(toWorkspaceEdit(document, action.edits));
  if (action.note) showInfo(action.note);
}

/** Asks for the action's argument if a needed one is missing. Returns nothing on cancel. */
async function completeChoice(id: ActionId, argument: unknown): Promise<ActionChoice | undefined> {
  if (typeof argument === 'string' || typeof argument === 'number') {
    return { id, argument: String(argument) };
  }
  const prompt = ARGUMENT_PROMPTS[id];
  if (!prompt) return { id };
  const picked = await vscode.window.showQuickPick(prompt.items, { title: prompt.title });
  return picked && { id, argument: picked.argument };
}
