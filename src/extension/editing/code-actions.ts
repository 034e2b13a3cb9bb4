// The offers of src/annotate, as code actions and as commands.
import * as vscode from 'vscode';
import { ACTION_IDS, type ActionId, type Choice, type Offer } from '../../annotate/offers';
import type { TextEdit } from '../../annotate/text-edits';
import { InputError } from '../../common/model/input-error';
import { MAX_LEVEL } from '../../common/model/site';
import { WORD_HELP } from '../../common/settings/marker-words';
import { isMarked, isOcaml, isScript, SOURCES, type Languages } from '../language-workers';
import { abbreviate } from '../../common/model/text';
import { command, showInfo } from '../notifications';

const { QuickFix, RefactorRewrite } = vscode.CodeActionKind;
const QUICK_FIXES: ActionId[] = ['addType', 'removeType', 'toggleSkip', 'fixMarker'];

const NOT_HERE: Partial<Record<ActionId, string>> = {
  addType: 'Put the cursor on a binding, a parameter or a function that has no annotation.',
  removeType: 'Put the cursor on a binding, a parameter or a function that has an annotation.',
  addFunctionTypes: 'The cursor is in no function that lacks an annotation.',
  removeFunctionTypes: 'The cursor is in no function that has an annotation.',
  addSelectionTypes: 'Nothing in the selection lacks an annotation.',
  removeSelectionTypes: 'Nothing in the selection has an annotation.',
  addMarker: 'The cursor is in no function or statement that lacks a marker.',
  setMode: 'There is no marker here, or it has that mode already.',
  toggleSkip: 'Put the cursor on a name that a marker records.',
  logExpression: 'Select a whole expression in TypeScript or JavaScript.',
  removeTracing: 'This file has no @trace marker and no log.',
};

export function registerCodeActions(languages: Languages): vscode.Disposable {
  async function offersFor(
    document: vscode.TextDocument,
    range: vscode.Range,
    chosen?: Choice,
  ): Promise<Offer[] | undefined> {
    const { uri, version } = document;
    const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
    const request = { path: uri.fsPath, text: document.getText(), start, end, chosen };
    const offers = await (isOcaml(uri)
      ? languages.ocaml.requests.offers(request)
      : languages.types.requests.offers(request, unsavedTexts()));
    return document.version === version ? offers : undefined;
  }

  // One request at a time, so that those the cursor has moved on from never reach the worker.
  let queue: Promise<unknown> = Promise.resolve();
  const provider: vscode.CodeActionProvider = {
    provideCodeActions(document, range, { triggerKind, diagnostics }, token) {
      // The light bulb stays out of files that are not traced; asking works everywhere.
      const isAsked = triggerKind === vscode.CodeActionTriggerKind.Invoke;
      if (!canEdit(document) || (!isAsked && !isMarked(document))) return [];
      const actions = queue.then(async () => {
        const offers = token.isCancellationRequested ? [] : await offersFor(document, range);
        return offers?.map((offer) => toCodeAction(document, range, offer, diagnostics));
      });
      queue = actions.catch(() => {});
      return actions;
    },
  };

  /** From a code action it gets the place that the action was offered for. */
  async function perform(
    id: ActionId,
    given?: unknown,
    uri?: vscode.Uri,
    at?: vscode.Range,
  ): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const document = uri ? await vscode.workspace.openTextDocument(uri) : editor?.document;
    const range = at ?? editor?.selection;
    if (!document || !range || !canEdit(document)) {
      throw new InputError('Open a saved TypeScript, JavaScript or OCaml file.');
    }
    const isGiven = typeof given === 'string' || typeof given === 'number';
    const argument = isGiven ? String(given) : await askForArgument(id);
    if (argument === null) return;
    const progress = { location: vscode.ProgressLocation.Window, title: 'Typetrace: editing' };
    const offers = await vscode.window.withProgress(progress, () =>
      offersFor(document, range, { id, argument }),
    );
    if (!offers)
      throw new InputError('The file changed while the edit was being worked out. Try again.');
    const { edits, whyNot, note } = offers[0] ?? {};
    if (!edits) throw new InputError(whyNot ?? NOT_HERE[id] ?? 'There is no marker here.');
    await vscode.workspace.applyEdit(toWorkspaceEdit(document, edits));
    if (note) showInfo(note);
  }

  return vscode.Disposable.from(
    vscode.languages.registerCodeActionsProvider(SOURCES, provider, {
      providedCodeActionKinds: [QuickFix, RefactorRewrite],
    }),
    ...ACTION_IDS.map((id) => command(id, (...args) => perform(id, ...(args as unknown as [])))),
  );
}

function canEdit({ uri }: vscode.TextDocument): boolean {
  return isScript(uri) || isOcaml(uri);
}

/** Null if the user backs out. */
async function askForArgument(id: ActionId): Promise<string | undefined | null> {
  const modes = (['debug', 'track', 'diagn'] as const).map((label) => ({
    label,
    description: WORD_HELP[label].replaceAll('`', ''),
  }));
  const levels = Array.from({ length: MAX_LEVEL }, (_, i) => ({ label: String(i + 1) }));
  if (id !== 'setMode' && id !== 'setLevel') return undefined;
  const title =
    id === 'setMode' ? 'Mode' : 'Level: recorded when the run has this level or a higher one';
  return (
    (await vscode.window.showQuickPick(id === 'setMode' ? modes : levels, { title }))?.label ?? null
  );
}

function unsavedTexts(): Record<string, string> {
  const documents = vscode.workspace.textDocuments.filter(
    ({ isDirty, uri }) => isDirty && uri.scheme === 'file',
  );
  return Object.fromEntries(documents.map((one) => [one.uri.fsPath, one.getText()]));
}

/** One edit of the workspace is one step to undo. */
function toWorkspaceEdit(document: vscode.TextDocument, edits: TextEdit[]): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  for (const { start, end, text } of edits) {
    edit.replace(
      document.uri,
      new vscode.Range(document.positionAt(start), document.positionAt(end)),
      text,
    );
  }
  return edit;
}

function toCodeAction(
  document: vscode.TextDocument,
  range: vscode.Range,
  { id, argument, title, edits, whyNot }: Offer,
  diagnostics: readonly vscode.Diagnostic[],
): vscode.CodeAction {
  // VS Code lists a disabled action only among refactorings, and its menu leaves the reason out.
  const action = new vscode.CodeAction(
    whyNot ? `${title} (${abbreviate(whyNot, 120)})` : title,
    QUICK_FIXES.includes(id) && !whyNot ? QuickFix : RefactorRewrite,
  );
  if (id === 'fixMarker')
    action.diagnostics = diagnostics.filter(({ source }) => source === 'Typetrace');
  if (whyNot) action.disabled = { reason: whyNot };
  else if (edits) action.edit = toWorkspaceEdit(document, edits);
  else
    action.command = {
      title,
      command: `typetrace.${id}`,
      arguments: [argument, document.uri, range],
    };
  return action;
}
