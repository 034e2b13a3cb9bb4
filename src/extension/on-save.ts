import * as vscode from 'vscode';
import { messageOf } from '../model/input-error';
import type { Problem } from '../model/problem';
import { isSourcePath, mayHaveTraceCode } from '../transform/source-kind';
import { toEditorRange } from './editor-ranges';
import { runFolderOf } from './folders';
import { showError } from './messages';
import type { WorkerClient } from './worker-client';
import type { SourceWorker } from './workers/source-worker';

/** Transforms marked files after they are saved, so saving waits for nothing. */
export function registerOnSave(worker: WorkerClient<SourceWorker>): vscode.Disposable {
  const diagnostics = vscode.languages.createDiagnosticCollection('typetrace');
  let lastError: string | undefined;

  async function onSave(document: vscode.TextDocument): Promise<void> {
    const { uri } = document;
    if (!vscode.workspace.isTrusted || uri.scheme !== 'file' || !isSourcePath(uri.fsPath)) return;
    // With earlier problems still on their way, even an unmarked text must queue behind them.
    if (!mayHaveTraceCode(document.getText()) && !diagnostics.has(uri)) return;
    if (!diagnostics.has(uri)) diagnostics.set(uri, []);
    try {
      const problems = await worker.requests.transform(uri.fsPath, runFolderOf(uri));
      if (!document.isClosed) diagnostics.set(uri, problems.map(toDiagnostic));
      lastError = undefined;
    } catch (error) {
      if (messageOf(error) !== lastError) showError((lastError = messageOf(error)));
    }
  }

  return vscode.Disposable.from(
    diagnostics,
    vscode.workspace.onDidSaveTextDocument(onSave),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => diagnostics.delete(uri)),
  );
}

function toDiagnostic({ range, message }: Problem): vscode.Diagnostic {
  const diagnostic = new vscode.Diagnostic(
    toEditorRange(range),
    message,
    vscode.DiagnosticSeverity.Warning,
  );
  diagnostic.source = 'Typetrace';
  return diagnostic;
}
