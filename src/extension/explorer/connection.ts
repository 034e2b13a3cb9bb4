import { createBirpc } from 'birpc';
import * as vscode from 'vscode';
import { InputError } from '../../common/model/input-error';
import {
  SESSION_REQUESTS,
  type EditorRequests,
  type PageRequests,
  type Remote,
  type Status,
} from '../../common/model/protocol';
import { receiveError, errorSerialization } from '../../common/model/rpc-errors';
import { exportTrace } from './export-trace';
import { pickOtherRun } from './pick-other-run';
import { loadExplorerPage } from './page';
import { linkTo } from './entry-links';
import { explorers, type OpenExplorer } from './open-explorers';
import { openInOwnEditor } from './own-editor';
import { notesOn } from './run-notes';
import { log, logBug } from '../log';
import { reporting } from '../notifications';
import { showSource } from '../sources/show-source';
import { WorkerClient } from '../worker-client';
import type { TraceServer } from '../../reading/server/trace-server';

/** A hidden tab gives up its worker after this long. Its page can set a new one up as it was. */
const HIDDEN_WORKER_MS = 60_000;

/** Joins one explorer's page to a worker for its trace, and to the editor. */
export function connectExplorer(uri: vscode.Uri, panel: vscode.WebviewPanel): void {
  const worker = new WorkerClient<TraceServer>('trace-worker.js', uri.fsPath);
  const forwarded = (['compare', ...SESSION_REQUESTS] as const).map((name) => {
    const request = (...args: unknown[]): unknown =>
      Reflect.apply(worker.requests[name], undefined, args);
    return [name, request] as const;
  });

  const { webview } = panel;
  // A hidden page is not running, and takes its orders when it loads again.
  const wake = (): void => void (panel.visible && page.wake.asEvent());
  const explorer: OpenExplorer = { uri, panel, worker, wake };
  let hidden: NodeJS.Timeout | undefined;
  const subscriptions: vscode.Disposable[] = [
    worker,
    explorers.add(explorer),
    new vscode.Disposable(() => clearTimeout(hidden)),
    panel.onDidChangeViewState(() => {
      clearTimeout(hidden);
      if (!panel.visible) hidden = setTimeout(() => worker.dispose(), HIDDEN_WORKER_MS);
    }),
  ];
  const page = createBirpc<PageRequests>(
    {
      ...Object.fromEntries(forwarded),
      ...editorRequests(explorer),
      status: () => statusOf(explorer),
    },
    {
      post: (message) => void webview.postMessage(message),
      on: (listener) => void webview.onDidReceiveMessage(listener, undefined, subscriptions),
      ...errorSerialization(),
    },
  );
  panel.onDidDispose(() => void vscode.Disposable.from(...subscriptions).dispose());
  loadExplorerPage(webview);
  // The file opens while the page loads. The page asks again, and shows any error.
  statusOf(explorer).catch(() => {});
}

async function statusOf(explorer: OpenExplorer): Promise<Status> {
  const { uri, worker } = explorer;
  if (uri.scheme !== 'file')
    throw new InputError(`Only a file on disk can be opened, not a ${uri.scheme}: one.`);
  const status = await worker.requests.status();
  explorers.confirm(explorer);
  return { ...status, notes: notesOn(uri.fsPath, status.run) };
}

function editorRequests(explorer: OpenExplorer): Remote<EditorRequests> {
  const { uri, panel, worker } = explorer;
  return {
    showSource: (index, takeFocus) =>
      reporting(async () => {
        const location = await worker.requests.locationAt(index);
        const origin = { tracePath: uri.fsPath, lookups: worker.requests };
        if (location) await showSource(location, origin, { beside: panel.viewColumn, takeFocus });
      }),
    copy: (index, what) =>
      reporting(async () => {
        const address = await worker.requests.addressAt(index);
        if (!address) return;
        const text = what === 'link' ? linkTo(uri, address) : await worker.requests.textAt(index);
        await vscode.env.clipboard.writeText(text);
        vscode.window.setStatusBarMessage(what === 'link' ? 'Link copied' : 'Copied', 2000);
      }),
    pickComparison: () =>
      reporting(async () => {
        const path = await pickOtherRun(uri);
        if (path) explorers.send(uri, { do: 'compare', path });
      }),
    export: (index, highlight) =>
      reporting(async () => {
        const root = index === null ? undefined : await worker.requests.addressAt(index);
        await exportTrace(uri, { root, highlight });
      }),
    takeActions: () => Promise.resolve(explorers.takeActions(uri)),
    async noteView(view) {
      explorer.view = view;
      const address = await worker.requests.addressAt(view.cursor.selected).catch(() => undefined);
      explorers.select(explorer, address);
    },
    reload: () => Promise.resolve(worker.dispose()),
    logBug: (error) => Promise.resolve(logBug(receiveError(error))),
    showLog: () => Promise.resolve(log.show()),
    async runAnotherWay() {
      const script = (await statusOf(explorer)).notes?.script;
      if (script)
        await vscode.commands.executeCommand('typetrace.chooseRun', vscode.Uri.file(script));
    },
    openInOwnEditor: () => reporting(() => openInOwnEditor(uri, panel)),
    async openWithOtherEditor() {
      await vscode.commands.executeCommand('workbench.action.reopenWithEditor');
    },
  };
}
