// The extension's answers to those requests of an explorer's page that need VS Code.
import * as vscode from 'vscode';
import { InputError } from '../../common/model/input-error';
import type { Location } from '../../common/model/location';
import type { EditorRequests, Remote, Status } from '../../common/model/protocol';
import { receiveError } from '../../common/model/rpc-errors';
import { locationOfFrame } from '../../common/model/stack-frames';
import { executeCommand } from '../commands';
import { log, logBug } from '../log';
import { showingFailure } from '../notifications';
import { showSource } from '../sources/show-source';
import type { SourceFinder } from '../sources/source-finder';
import { linkToEntry } from './entry-links';
import { exportTrace } from './export-trace';
import type { OpenExplorer, OpenExplorers } from './open-explorers';
import { openInOwnEditor } from './own-editor';
import { pickOtherRun } from './pick-other-run';
import type { RunNotesStore } from './run-notes';

const COPIED_MESSAGE_MS = 2000;

/** The parts of the extension that all explorers share. */
export interface ExplorerParts {
  explorers: OpenExplorers;
  runNotes: RunNotesStore;
  sources: SourceFinder;
}

/** The trace server's status, with the extension's notes on the run added. */
export async function statusOf(explorer: OpenExplorer, parts: ExplorerParts): Promise<Status> {
  const { uri, worker } = explorer;
  if (uri.scheme !== 'file') {
    throw new InputError(`Only a file on disk can be opened, not a ${uri.scheme}: one.`);
  }
  const status = await worker.requests.status();
  parts.explorers.confirmTrace(explorer);
  return { ...status, notes: parts.runNotes.get(uri.fsPath, status.run) };
}

export function editorRequests(
  explorer: OpenExplorer,
  parts: ExplorerParts,
): Remote<EditorRequests> {
  const { uri, panel, worker } = explorer;
  const { explorers, sources } = parts;
  const showBeside = (location: Location, takeFocus: boolean): Promise<void> => {
    const origin = { tracePath: uri.fsPath, server: worker.requests };
    return showSource(sources, location, origin, { explorerColumn: panel.viewColumn, takeFocus });
  };
  return {
    showSource: (index, takeFocus) =>
      showingFailure(async () => {
        const location = await worker.requests.locationAt(index);
        if (location) await showBeside(location, takeFocus);
      }),
    showFrame: (frame) => showingFailure(() => showBeside(locationOfFrame(frame), false)),
    copy: (index, what) => showingFailure(() => copyRow(explorer, index, what)),
    pickComparison: () =>
      showingFailure(async () => {
        const path = await pickOtherRun(uri);
        if (path) explorers.sendAction(uri, { do: 'compare', path });
      }),
    export: (index, highlight) =>
      showingFailure(async () => {
        const root = index === null ? undefined : await worker.requests.addressAt(index);
        await exportTrace(uri, { root, highlight });
      }),
    takeActions: () => Promise.resolve(explorers.takeActions(uri)),
    async noteView(view) {
      explorer.view = view;
      const address = await worker.requests.addressAt(view.cursor.selected).catch(() => undefined);
      explorers.setSelection(explorer, address);
    },
    // The page's next request starts a new worker, which opens the file again.
    reload: () => Promise.resolve(worker.dispose()),
    logBug: (error) => Promise.resolve(logBug(receiveError(error))),
    showLog: () => Promise.resolve(log.show()),
    async runAnotherWay() {
      const { notes } = await statusOf(explorer, parts);
      if (notes?.script) await executeCommand('chooseRun', vscode.Uri.file(notes.script));
    },
    openInOwnEditor: () => showingFailure(() => openInOwnEditor(uri, panel)),
    async openWithOtherEditor() {
      await vscode.commands.executeCommand('workbench.action.reopenWithEditor');
    },
  };
}

async function copyRow(
  { uri, worker }: OpenExplorer,
  index: number,
  what: 'text' | 'link',
): Promise<void> {
  const address = await worker.requests.addressAt(index);
  if (!address) return;
  const text = what === 'link' ? linkToEntry(uri, address) : await worker.requests.textAt(index);
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage(what === 'link' ? 'Link copied' : 'Copied', COPIED_MESSAGE_MS);
}
