import * as vscode from 'vscode';
import type { AnnotationAction } from '../annotate/binding-types';
import { isSourcePath, mayHaveTraceCode } from '../transform/source-kind';
import type { WorkerClient } from './worker-client';
import type { SourceWorker } from './workers/source-worker';

const LANGUAGES = ['typescript', 'typescriptreact'].map((language) => ({
  language,
  scheme: 'file',
}));

export function registerAnnotationActions(worker: WorkerClient<SourceWorker>): vscode.Disposable {
  // One request at a time, so that those the cursor has moved on from never reach the worker.
  let queue: Promise<unknown> = Promise.resolve();
  const provider: vscode.CodeActionProvider = {
    provideCodeActions(document, { start }, { triggerKind }, token) {
      // The light bulb stays out of files that are not traced; asking works everywhere.
      const isAsked = triggerKind === vscode.CodeActionTriggerKind.Invoke;
      if (!isAsked && !mayHaveTraceCode(document.getText())) return [];
      const actions = queue.then(async () => {
        if (token.isCancellationRequested) return [];
        const { version, uri } = document;
        const offset = document.offsetAt(start);
        const action = await worker.requests.bindingAction(
          uri.fsPath,
          unsavedTexts(document),
          offset,
        );
        return action && document.version === version ? [toCodeAction(document, action)] : [];
      });
      queue = actions.catch(() => {});
      return actions;
    },
  };
  const metadata = { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] };
  return vscode.languages.registerCodeActionsProvider(LANGUAGES, provider, metadata);
}

function unsavedTexts(current: vscode.TextDocument): Record<string, string> {
  const documents = vscode.workspace.textDocuments.filter(
    (one) =>
      one === current || (one.isDirty && one.uri.scheme === 'file' && isSourcePath(one.uri.fsPath)),
  );
  return Object.fromEntries(documents.map((one) => [one.uri.fsPath, one.getText()]));
}

function toCodeAction(document: vscode.TextDocument, found: AnnotationAction): vscode.CodeAction {
  const action = new vscode.CodeAction(found.title, vscode.CodeActionKind.QuickFix);
  if ('whyNot' in found) {
    action.disabled = { reason: found.whyNot };
    return action;
  }
  const { start, end, text } = found.edit;
  action.edit = new vscode.WorkspaceEdit();
  action.edit.replace(
    document.uri,
    new vscode.Range(document.positionAt(start), document.positionAt(end)),
    text,
  );
  return action;
}
