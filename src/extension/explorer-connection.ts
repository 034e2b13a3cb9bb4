import { createBirpc } from 'birpc';
import * as vscode from 'vscode';
import { InputError, messageOf } from '../model/input-error';
import { SESSION_REQUESTS, type EditorRequests, type Remote } from '../model/protocol';
import { ERRORS_AS_TEXT } from '../model/rpc-errors';
import { loadExplorerPage } from './explorer-page';
import { linkTo, pendingLinks } from './links';
import { showError } from './messages';
import { showSource } from './show-source';
import { WorkerClient } from './worker-client';
import type { TraceWorker } from './workers/trace-worker';

/** A hidden tab gives up its worker after this long. Its page can set a new one up as it was. */
const HIDDEN_WORKER_MS = 60_000;

/** Joins one explorer's page to a worker for its trace, and to the editor. */
export function connectExplorer(uri: vscode.Uri, panel: vscode.WebviewPanel): void {
  const worker = new WorkerClient<TraceWorker>('trace-worker.js', uri.fsPath);
  const forwarded = ['status' as const, ...SESSION_REQUESTS].map((name) => {
    const request = (...args: unknown[]): unknown => {
      if (uri.scheme === 'file') return Reflect.apply(worker.requests[name], undefined, args);
      throw new InputError(`Only a file on disk can be opened, not a ${uri.scheme}: one.`);
    };
    return [name, request] as const;
  });

  const { webview } = panel;
  let hidden: NodeJS.Timeout | undefined;
  const subscriptions: vscode.Disposable[] = [
    worker,
    new vscode.Disposable(() => clearTimeout(hidden)),
    panel.onDidChangeViewState(() => {
      clearTimeout(hidden);
      if (!panel.visible) hidden = setTimeout(() => worker.dispose(), HIDDEN_WORKER_MS);
    }),
  ];
  createBirpc(
    { ...Object.fromEntries(forwarded), ...editorRequests(uri, panel, worker) },
    {
      post: (message) => void webview.postMessage(message),
      on: (listener) => void webview.onDidReceiveMessage(listener, undefined, subscriptions),
      ...ERRORS_AS_TEXT,
    },
  );
  panel.onDidDispose(() => void vscode.Disposable.from(...subscriptions).dispose());
  loadExplorerPage(webview);
  // The file opens while the page loads. The page asks again, and shows any error.
  if (uri.scheme === 'file') worker.requests.status().catch(() => {});
}

function editorRequests(
  uri: vscode.Uri,
  panel: vscode.WebviewPanel,
  worker: WorkerClient<TraceWorker>,
): Remote<EditorRequests> {
  const reporting = (work: () => Promise<void>): Promise<void> =>
    work().catch((error: unknown) => showError(messageOf(error)));
  return {
    showSource: (index, takeFocus) =>
      reporting(async () => {
        const location = await worker.requests.locationAt(index);
        const recordedRoot = (await worker.requests.status()).run.root;
        const origin = { tracePath: uri.fsPath, recordedRoot, column: panel.viewColumn, takeFocus };
        if (location) await showSource(location, origin);
      }),
    copy: (index, what) =>
      reporting(async () => {
        const address = await worker.requests.addressAt(index);
        if (!address) return;
        const text = what === 'link' ? linkTo(uri, address) : await worker.requests.textAt(index);
        await vscode.env.clipboard.writeText(text);
        vscode.window.setStatusBarMessage(what === 'link' ? 'Link copied' : 'Copied', 2000);
      }),
    takeLink() {
      const address = pendingLinks.get(uri.fsPath) ?? null;
      pendingLinks.delete(uri.fsPath);
      return Promise.resolve(address);
    },
    reload: () => Promise.resolve(worker.dispose()),
    async openWithOtherEditor() {
      await vscode.commands.executeCommand('workbench.action.reopenWithEditor');
    },
  };
}
