import * as vscode from 'vscode';
import { formatId, type Address } from '../../common/model/address';
import type { PageAction, TreeCursor } from '../../common/model/protocol';
import type { TraceServer } from '../../reading/server/trace-server';
import type { WorkerClient } from '../worker-client';
import { DEFAULT_VIEW_TYPE, EXPLORER_VIEW_TYPES } from './view-types';

/** One tab that shows the explorer. */
export interface OpenExplorer {
  uri: vscode.Uri;
  panel: vscode.WebviewPanel;
  worker: WorkerClient<TraceServer>;
  /** Tells the page that an action is waiting. */
  wake(): void;
  /** The view state that the page last reported. */
  view?: { cursor: TreeCursor };
  selected?: Address;
  /** The file has been opened as a trace. Until then it may only be named like one. */
  isTrace?: boolean;
}

interface OpenOptions {
  /** The column to open the trace in, unless some column already shows a trace. */
  column?: vscode.ViewColumn;
  preserveFocus?: boolean;
  /** What the page is to do once it shows the trace. */
  action?: PageAction;
}

/** Opens explorers, keeps track of the open ones, and queues the actions for their pages. */
export class OpenExplorers implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  private mostRecentFirst: OpenExplorer[] = [];
  /** By the trace's path, since an action may be sent before its explorer exists. */
  private readonly waitingActions = new Map<string, PageAction[]>();
  /** Fires when an explorer opens, closes or gets the focus, and when its selection moves. */
  readonly onDidChange = this.changes.event;

  /** The most recently used explorer whose file really is a trace. */
  get active(): OpenExplorer | undefined {
    return this.mostRecentFirst.find(({ isTrace }) => isTrace);
  }

  explorerOf(trace: vscode.Uri): OpenExplorer | undefined {
    return this.mostRecentFirst.find(({ uri }) => uri.fsPath === trace.fsPath);
  }

  /** Brings the trace's explorer to the front, or opens one for it. */
  async open(trace: vscode.Uri, options: OpenOptions = {}): Promise<void> {
    const { column = vscode.ViewColumn.Beside, preserveFocus, action } = options;
    if (action) this.sendAction(trace, action);
    const panel = this.explorerOf(trace)?.panel;
    if (panel) {
      panel.reveal(panel.viewColumn, preserveFocus);
      return;
    }
    const viewColumn = vscode.window.tabGroups.all.find(showsExplorer)?.viewColumn ?? column;
    const showOptions = { viewColumn, preserveFocus, preview: true };
    await vscode.commands.executeCommand('vscode.openWith', trace, DEFAULT_VIEW_TYPE, showOptions);
  }

  /** Shows `newTrace` in place of `oldTrace`, with the same entries unfolded and selected. */
  async replace(oldTrace: vscode.Uri | undefined, newTrace: vscode.Uri): Promise<void> {
    const old = oldTrace && this.explorerOf(oldTrace);
    if (old?.uri.fsPath === newTrace.fsPath) return;
    let action: PageAction | undefined;
    if (old?.view) {
      const { view } = old;
      const bookmark = await old.worker.requests.bookmarkAt(view.cursor.selected);
      action = { do: 'adopt', view, bookmark };
    }
    await this.open(newTrace, { preserveFocus: true, action });
    old?.panel.dispose();
  }

  /** Keeps track of an explorer until the result is disposed. */
  add(explorer: OpenExplorer): vscode.Disposable {
    this.moveToFront(explorer);
    return vscode.Disposable.from(
      explorer.panel.onDidChangeViewState(() => {
        if (explorer.panel.active) this.moveToFront(explorer);
      }),
      new vscode.Disposable(() => this.remove(explorer)),
    );
  }

  confirmTrace(explorer: OpenExplorer): void {
    if (explorer.isTrace) return;
    explorer.isTrace = true;
    this.changes.fire();
  }

  setSelection(explorer: OpenExplorer, address: Address | undefined): void {
    if (isSameAddress(address, explorer.selected)) return;
    explorer.selected = address;
    this.changes.fire();
  }

  sendAction(trace: vscode.Uri, action: PageAction): void {
    const earlierActions = this.waitingActions.get(trace.fsPath) ?? [];
    this.waitingActions.set(trace.fsPath, [...earlierActions, action]);
    const explorer = this.explorerOf(trace);
    if (!explorer) return;
    // The user may step on from this entry before the page has reported its new selection.
    if (action.do === 'reveal') this.setSelection(explorer, action.address);
    explorer.wake();
  }

  /** Returns the actions that are waiting for the trace's page, and forgets them. */
  takeActions(trace: vscode.Uri): PageAction[] {
    const actions = this.waitingActions.get(trace.fsPath) ?? [];
    this.waitingActions.delete(trace.fsPath);
    return actions;
  }

  dispose(): void {
    this.changes.dispose();
  }

  private moveToFront(explorer: OpenExplorer): void {
    const others = this.mostRecentFirst.filter((other) => other !== explorer);
    this.mostRecentFirst = [explorer, ...others];
    this.changes.fire();
  }

  private remove(explorer: OpenExplorer): void {
    this.mostRecentFirst = this.mostRecentFirst.filter((other) => other !== explorer);
    this.changes.fire();
  }
}

function showsExplorer({ activeTab }: vscode.TabGroup): boolean {
  const input = activeTab?.input;
  return input instanceof vscode.TabInputCustom && EXPLORER_VIEW_TYPES.includes(input.viewType);
}

function isSameAddress(a: Address | undefined, b: Address | undefined): boolean {
  return a && b ? formatId(a) === formatId(b) : a === b;
}
