import type * as vscode from 'vscode';
import { registerAnnotationActions } from './annotation-actions';
import { registerExplorer, reopenTracesShownAsText } from './explorer';
import { registerOnSave } from './on-save';
import { registerRunFile } from './run-file';
import { WorkerClient } from './worker-client';
import type { SourceWorker } from './workers/source-worker';

export function activate(context: vscode.ExtensionContext): void {
  const sources = new WorkerClient<SourceWorker>('source-worker.js');
  context.subscriptions.push(
    sources,
    registerExplorer(),
    registerRunFile(),
    registerOnSave(sources),
    registerAnnotationActions(sources),
  );
  void reopenTracesShownAsText();
}
