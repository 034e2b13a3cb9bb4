import type * as vscode from 'vscode';
import { registerAnnotationActions } from './annotation-actions';
import { registerExplorer, reopenTracesShownAsText } from './explorer';
import { registerLinks } from './link-handler';
import { registerOnSave } from './on-save';
import { registerRunFile } from './run-file';
import { registerTracesView } from './traces-view';
import { WorkerClient } from './worker-client';
import type { SourceWorker } from './workers/source-worker';

export function activate(context: vscode.ExtensionContext): void {
  const sources = new WorkerClient<SourceWorker>('source-worker.js');
  context.subscriptions.push(
    sources,
    registerExplorer(),
    registerLinks(),
    registerTracesView(),
    registerRunFile(),
    registerOnSave(sources),
    registerAnnotationActions(sources),
  );
  void reopenTracesShownAsText();
}
