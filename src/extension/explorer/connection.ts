// Connects one explorer's page to the rest. Requests about the trace go on to a worker thread that
// runs the trace server. The extension answers the others itself; see editor-requests.ts.
import { createBirpc } from 'birpc';
import * as vscode from 'vscode';
import { SESSION_REQUESTS, type PageRequests } from '../../common/model/protocol';
import { errorSerialization } from '../../common/model/rpc-errors';
import type { TraceServer } from '../../reading/server/trace-server';
import { logBug } from '../log';
import { WorkerClient } from '../worker-client';
import { editorRequests, statusOf, type ExplorerParts } from './editor-requests';
import type { OpenExplorer } from './open-explorers';
import { loadExplorerPage } from './page';

const FORWARDED_REQUESTS = ['compare', ...SESSION_REQUESTS] as const;

/** A hidden tab's worker is ended after this long. The page can restore its state later. */
const HIDDEN_WORKER_LIFETIME_MS = 60_000;

/** Everything that this sets up belongs to the panel, and is disposed with it. */
export function connectExplorer(
  uri: vscode.Uri,
  panel: vscode.WebviewPanel,
  parts: ExplorerParts,
): void {
  const { webview } = panel;
  const worker = new WorkerClient<TraceServer>('trace-worker.js', {
    workerData: uri.fsPath,
    onError: logBug,
  });
  const explorer: OpenExplorer = {
    uri,
    panel,
    worker,
    wake() {
      // A hidden page is not running. It takes its actions when it loads again.
      if (panel.visible) void page.wake.asEvent();
    },
  };
  const subscriptions = [worker, parts.explorers.add(explorer), endWorkerWhileHidden(explorer)];
  const handlers = {
    ...forwardersTo(worker),
    ...editorRequests(explorer, parts),
    status: () => statusOf(explorer, parts),
  };
  const page = createBirpc<PageRequests>(handlers, {
    post: (message) => void webview.postMessage(message),
    on: (listener) => void subscriptions.push(webview.onDidReceiveMessage(listener)),
    ...errorSerialization(),
  });
  panel.onDidDispose(() => void vscode.Disposable.from(...subscriptions).dispose());

  loadExplorerPage(webview);
  // This opens the file while the page loads. The page asks again, and shows any error then.
  statusOf(explorer, parts).catch(() => {});
}

/** Each request looks up `worker.requests` anew, since the thread may have been replaced. */
function forwardersTo(worker: WorkerClient<TraceServer>): object {
  const forwarders = FORWARDED_REQUESTS.map((name) => {
    const forward = (...args: unknown[]): unknown =>
      Reflect.apply(worker.requests[name], undefined, args);
    return [name, forward] as const;
  });
  return Object.fromEntries(forwarders);
}

function endWorkerWhileHidden({ panel, worker }: OpenExplorer): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  return vscode.Disposable.from(
    new vscode.Disposable(() => clearTimeout(timer)),
    panel.onDidChangeViewState(() => {
      clearTimeout(timer);
      if (!panel.visible) timer = setTimeout(() => worker.dispose(), HIDDEN_WORKER_LIFETIME_MS);
    }),
  );
}
