// Shows the actions of src/annotate in the light bulb's menu and under "Refactor…".
import * as vscode from 'vscode';
import type { ActionId, ResolvedAction } from '../../annotate/code-actions';
import { abbreviate } from '../../common/model/text';
import { commandId } from '../commands';
import { isMarked, isSource, SOURCE_SELECTOR } from '../documents';
import type { LanguageWorkers } from '../language-workers';
import type { Problems } from '../problems';
import { SerialQueue } from '../serial-queue';
import { requestActions, toWorkspaceEdit } from './request-actions';

const { QuickFix, RefactorRewrite } = vscode.CodeActionKind;

/** The other actions are listed as refactorings. */
const QUICK_FIXES: ActionId[] = ['addType', 'removeType', 'toggleSkip', 'fixMarker'];
const MAX_REASON_LENGTH = 120;

export function registerCodeActions(
  workers: LanguageWorkers,
  problems: Problems,
): vscode.Disposable {
  // Requests wait here and not in the worker, so that one can be dropped if the cursor moves on.
  const queue = new SerialQueue();
  const provider: vscode.CodeActionProvider = {
    provideCodeActions(document, range, { triggerKind }, token) {
      if (!isSource(document.uri)) return [];
      // The light bulb appears by itself only in marked files. Asking for actions works in any
      // file.
      const isAskedFor = triggerKind === vscode.CodeActionTriggerKind.Invoke;
      if (!isAskedFor && !isMarked(document)) return [];
      const problemsHere = problems.transformProblemsAt(document.uri, range);
      return queue.add(async () => {
        if (token.isCancellationRequested) return [];
        const actions = await requestActions(workers, document, range);
        return actions?.map((action) => toCodeAction(action, document, range, problemsHere));
      });
    },
  };
  return vscode.languages.registerCodeActionsProvider(SOURCE_SELECTOR, provider, {
    providedCodeActionKinds: [QuickFix, RefactorRewrite],
  });
}

function toCodeAction(
  resolved: ResolvedAction,
  document: vscode.TextDocument,
  range: vscode.Range,
  problemsHere: vscode.Diagnostic[],
): vscode.CodeAction {
  const { id, argument, title, edits, whyNot } = resolved;
  const action = new vscode.CodeAction(
    title,
    QUICK_FIXES.includes(id) ? QuickFix : RefactorRewrite,
  );
  if (id === 'fixMarker') action.diagnostics = problemsHere;
  if (whyNot) {
    action.disabled = { reason: whyNot };
    // VS Code lists a disabled action only among refactorings, and its menu leaves the reason out.
    action.kind = RefactorRewrite;
    action.title = `${title} (${abbreviate(whyNot, MAX_REASON_LENGTH)})`;
  } else if (edits) {
    action.edit = toWorkspaceEdit(document, edits);
  } else {
    // This edit is worked out only once it is chosen; see edit-commands.ts.
    action.command = { title, command: commandId(id), arguments: [argument, document.uri, range] };
  }
  return action;
}
