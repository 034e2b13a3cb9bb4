import * as vscode from 'vscode';
import type { Address } from '../../common/model/address';
import type { Remote } from '../../common/model/protocol';
import { receiveError } from '../../common/model/rpc-errors';
import { newestTrace, TRACE_GLOB } from '../traces/trace-finder';
import { explorers } from '../explorer/open-explorers';
import { logBug } from '../log';
import { leadsTo, type Origin } from '../sources/source-finder';
import { textToLocateIn } from '../sources/show-source';
import { WorkerClient } from '../worker-client';
import type { DigestServer, OpenSource } from '../../reading/server/digest-server';
import { NewTraces } from '../traces/new-trace-detector';

const POLL_MS = 700;
const MAX_LOOKED_AT = 200;

export interface Followed extends Origin {
  uri: vscode.Uri;
  lookups: Remote<DigestServer>;
}

/** The trace that the editor speaks of: that of the explorer last in use, or else the newest. */
export class CurrentTrace implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly watcher = vscode.workspace.createFileSystemWatcher(TRACE_GLOB);
  private readonly newTraces = new NewTraces((uri) => explorers.active ?? this.turnTo(uri));
  private readonly listeners = [
    this.newTraces,
    explorers.onDidChange(() => this.turnTo(explorers.active?.uri ?? this.uri)),
    this.watcher.onDidCreate((uri) => explorers.active ?? this.newTraces.noteCreated(uri)),
    this.watcher.onDidChange((uri) => this.newTraces.noteChanged(uri)),
    this.watcher.onDidChange((uri) => uri.fsPath === this.uri?.fsPath && this.pollSoon()),
    this.watcher.onDidDelete(
      (uri) => !explorers.active && uri.fsPath === this.uri?.fsPath && this.turnTo(undefined),
    ),
  ];
  private uri: vscode.Uri | undefined;
  private worker: WorkerClient<DigestServer> | undefined;
  private search: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private version = '';
  /** Fires when the trace, what is known of it, or the selection in it has changed. */
  readonly onDidChange = this.changes.event;

  get selected(): Address | undefined {
    return explorers.active?.selected;
  }

  /** Nothing is read until this is first asked for. */
  async followed(): Promise<Followed | undefined> {
    if (!this.uri) await (this.search ??= this.findNewest());
    const { uri } = this;
    if (uri?.scheme !== 'file') return undefined;
    this.worker ??= new WorkerClient('digest-worker.js', uri.fsPath);
    this.pollSoon();
    return { uri, tracePath: uri.fsPath, lookups: this.worker.requests };
  }

  /** The trace and the document's name in it, if it has entries from there. */
  async about(document: vscode.TextDocument): Promise<[Followed, OpenSource] | undefined> {
    const trace = await this.followed();
    // A file that is no trace says so when it is opened.
    for (const path of (await trace?.lookups.paths().catch(() => undefined)) ?? []) {
      if (await leadsTo(path, trace!, document.uri))
        return [trace!, { path, text: await textToLocateIn(document) }];
    }
    return undefined;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.worker?.dispose();
    vscode.Disposable.from(this.changes, this.watcher, ...this.listeners).dispose();
  }

  private turnTo(uri: vscode.Uri | undefined): void {
    if (uri?.fsPath !== this.uri?.fsPath) {
      this.worker?.dispose();
      [this.uri, this.worker] = [uri, undefined];
      void vscode.commands.executeCommand('setContext', 'typetrace.hasTrace', uri !== undefined);
    }
    this.changes.fire();
  }

  private async findNewest(): Promise<void> {
    const uris = await vscode.workspace.findFiles(TRACE_GLOB, '**/node_modules/**', MAX_LOOKED_AT);
    const newest = await newestTrace(uris);
    if (!this.uri) this.turnTo(newest);
  }

  private pollSoon(): void {
    this.timer ??= setTimeout(() => void this.poll(), POLL_MS);
  }

  private async poll(): Promise<void> {
    const status = await this.worker?.requests.status().catch(() => undefined);
    this.timer = undefined;
    if (!status) return;
    if (status.bug) logBug(receiveError(status.bug));
    const version = `${status.generation} ${status.version}`;
    if (version !== this.version) this.changes.fire();
    this.version = version;
    if (status.isBusy || status.isRunning) this.pollSoon();
  }
}
