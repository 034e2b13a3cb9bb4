import * as vscode from 'vscode';
import type { Address } from '../../common/model/address';
import type { PageAction, TreeCursor } from '../../common/model/protocol';
import type { WorkerClient } from '../worker-client';
import type { TraceServer } from '../../reading/server/trace-server';

export interface OpenExplorer {
  uri: vscode.Uri;
  panel: vscode.WebviewPanel;
  worker: WorkerClient<TraceServer>;
  /** Has its page ask for orders now. */
  wake(): void;
  /** As its page last noted. */
  view?: { cursor: TreeCursor };
  selected?: Address;
  /** Its file has opened as a trace. A name alone does not make it one. */
  isTrace?: boolean;
}

/** The explorers that are open, and what the rest of the extension wants of them. */
class OpenExplorers {
  private readonly changes = new vscode.EventEmitter<void>();
  /** The one that was last in use comes first. */
  private all: OpenExplorer[] = [];
  /** By file, until a page takes them. */
  private readonly orders = new Map<string, PageAction[]>();
  /** Fires when another explorer comes into use, or the selection moves. */
  readonly onDidChange = this.changes.event;

  /** Of those that show a trace, the one that was last in use. */
  get active(): OpenExplorer | undefined {
    return this.all.find(({ isTrace }) => isTrace);
  }

  confirm(explorer: OpenExplorer): void {
    if (explorer.isTrace) return;
    explorer.isTrace = true;
    this.changes.fire();
  }

  add(explorer: OpenExplorer): vscode.Disposable {
    const place = (isFirst: boolean): void => {
      this.all = [...(isFirst ? [explorer] : []), ...this.all.filter((one) => one !== explorer)];
      this.changes.fire();
    };
    place(true);
    return vscode.Disposable.from(
      explorer.panel.onDidChangeViewState(() => explorer.panel.active && place(true)),
      new vscode.Disposable(() => place(false)),
    );
  }

  showing(uri: vscode.Uri): OpenExplorer | undefined {
    return this.all.find((one) => one.uri.fsPath === uri.fsPath);
  }

  select(explorer: OpenExplorer, address: Address | undefined): void {
    if (JSON.stringify(address) === JSON.stringify(explorer.selected)) return;
    explorer.selected = address;
    this.changes.fire();
  }

  send(uri: vscode.Uri, order: PageAction): void {
    this.orders.set(uri.fsPath, [...(this.orders.get(uri.fsPath) ?? []), order]);
    const explorer = this.showing(uri);
    // The next step may be asked for before the page has said that it took this one.
    if (explorer && order.do === 'reveal') this.select(explorer, order.address);
    explorer?.wake();
  }

  takeActions({ fsPath }: vscode.Uri): PageAction[] {
    const orders = this.orders.get(fsPath) ?? [];
    this.orders.delete(fsPath);
    return orders;
  }
}

export const explorers = new OpenExplorers();
