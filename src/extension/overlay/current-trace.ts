// The overlay shows a trace inside source files, as lenses, inline values and hovers. This file
// decides which trace that is, and keeps a worker thread that answers questions about it.
import * as vscode from 'vscode';
import type { Address } from '../../common/model/address';
import type { Remote, Status } from '../../common/model/protocol';
import { receiveError } from '../../common/model/rpc-errors';
import type { SourceIndexServer, OpenSource } from '../../reading/server/source-index-server';
import type { OpenExplorers } from '../explorer/open-explorers';
import { logBug } from '../log';
import { textToLocateIn } from '../sources/show-source';
import type { PathOrigin, SourceFinder } from '../sources/source-finder';
import { NewTraceDetector } from '../traces/new-trace-detector';
import { findTraceCandidates, newestTrace, TRACE_GLOB } from '../traces/trace-finder';
import { WorkerClient } from '../worker-client';

const POLL_INTERVAL_MS = 700;
/** The first search for the newest trace looks at no more files than this. */
const MAX_CANDIDATES = 200;

export interface ServedTrace extends PathOrigin {
  uri: vscode.Uri;
  server: Remote<SourceIndexServer>;
}

/** A document that a trace has entries from. */
export interface RecordedDocument {
  trace: ServedTrace;
  source: OpenSource;
}

/** The trace of the most recently used explorer or, with no explorer open, the newest trace. */
export class CurrentTrace implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable;
  private uri: vscode.Uri | undefined;
  private worker: WorkerClient<SourceIndexServer> | undefined;
  private firstSearch: Promise<void> | undefined;
  private pollTimer: NodeJS.Timeout | undefined;
  private lastStatus: Status | undefined;
  /** Fires when another trace becomes current, more of it has been read, or the selection moves. */
  readonly onDidChange = this.changes.event;

  constructor(
    private readonly explorers: OpenExplorers,
    private readonly sources: SourceFinder,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      explorers.onDidChange(() => this.switchTo(explorers.active?.uri ?? this.uri)),
      this.watchTraceFiles(),
    );
  }

  /** The entry that is selected in the explorer. */
  get selected(): Address | undefined {
    return this.explorers.active?.selected;
  }

  /** Returns nothing if there is no trace. No file is searched for or read until the first call. */
  async get(): Promise<ServedTrace | undefined> {
    if (!this.uri) {
      this.firstSearch ??= this.switchToNewest();
      await this.firstSearch;
    }
    const { uri } = this;
    if (uri?.scheme !== 'file') return undefined;
    this.worker ??= new WorkerClient('source-index-worker.js', {
      workerData: uri.fsPath,
      onError: logBug,
    });
    this.pollSoon();
    return { uri, tracePath: uri.fsPath, server: this.worker.requests };
  }

  /** Returns nothing if the current trace has no entries from the document. */
  async findDocument(document: vscode.TextDocument): Promise<RecordedDocument | undefined> {
    const trace = await this.get();
    if (!trace) return undefined;
    // If the file is not a readable trace, the explorer says so when the user opens it.
    const recordedPaths = await trace.server.paths().catch(() => []);
    for (const path of recordedPaths) {
      if (await this.sources.resolvesTo(path, trace, document.uri)) {
        return { trace, source: { path, text: await textToLocateIn(document) } };
      }
    }
    return undefined;
  }

  dispose(): void {
    clearTimeout(this.pollTimer);
    this.worker?.dispose();
    this.subscriptions.dispose();
  }

  /** A new or deleted file changes the current trace only while no explorer is open. */
  private watchTraceFiles(): vscode.Disposable {
    const watcher = vscode.workspace.createFileSystemWatcher(TRACE_GLOB);
    const detector = new NewTraceDetector((trace) => {
      if (!this.explorers.active) this.switchTo(trace);
    });
    return vscode.Disposable.from(
      watcher,
      detector,
      watcher.onDidCreate((file) => {
        if (!this.explorers.active) detector.fileCreated(file);
      }),
      watcher.onDidChange((file) => {
        detector.fileChanged(file);
        if (this.isCurrent(file)) this.pollSoon();
      }),
      watcher.onDidDelete((file) => {
        if (!this.explorers.active && this.isCurrent(file)) this.switchTo(undefined);
      }),
    );
  }

  private isCurrent(trace: vscode.Uri | undefined): boolean {
    return trace?.fsPath === this.uri?.fsPath;
  }

  private switchTo(trace: vscode.Uri | undefined): void {
    if (!this.isCurrent(trace)) {
      this.worker?.dispose();
      this.worker = undefined;
      this.uri = trace;
      void vscode.commands.executeCommand('setContext', 'typetrace.hasTrace', trace !== undefined);
    }
    this.changes.fire();
  }

  private async switchToNewest(): Promise<void> {
    const newest = await newestTrace(await findTraceCandidates(MAX_CANDIDATES));
    // An explorer may have been opened during the search.
    if (!this.uri) this.switchTo(newest);
  }

  private pollSoon(): void {
    this.pollTimer ??= setTimeout(() => void this.poll(), POLL_INTERVAL_MS);
  }

  /**
   * The worker never pushes news, so it is polled while it is reading or the program is running.
   */
  private async poll(): Promise<void> {
    const status = await this.worker?.requests.status().catch(() => undefined);
    this.pollTimer = undefined;
    if (!status) return;
    if (status.bug) logBug(receiveError(status.bug));
    const last = this.lastStatus;
    this.lastStatus = status;
    if (status.generation !== last?.generation || status.version !== last.version) {
      this.changes.fire();
    }
    if (status.isBusy || status.isRunning) this.pollSoon();
  }
}
