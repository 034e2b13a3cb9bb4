import type * as vscode from 'vscode';
import { newestTrace } from './trace-finder';

const CHECK_MS = 300;
/** A trace is created empty. A file that is still none after this long is of another kind. */
const PATIENCE_MS = 30_000;

/** Tells of the files that appear in the workspace, once they prove to be traces. */
export class NewTraces implements vscode.Disposable {
  /** By path, when the files that are not yet known to be traces appeared. */
  private readonly createdMs = new Map<string, number>();
  private readonly due = new Map<string, vscode.Uri>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onTrace: (uri: vscode.Uri) => void) {}

  noteCreated(uri: vscode.Uri): void {
    for (const [path, ms] of this.createdMs) {
      if (Date.now() - ms > PATIENCE_MS) this.createdMs.delete(path);
    }
    this.createdMs.set(uri.fsPath, Date.now());
    this.noteChanged(uri);
  }

  noteChanged(uri: vscode.Uri): void {
    if (Date.now() - (this.createdMs.get(uri.fsPath) ?? 0) > PATIENCE_MS) return;
    this.due.set(uri.fsPath, uri);
    this.timer ??= setTimeout(() => void this.check(), CHECK_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.due.clear();
  }

  private async check(): Promise<void> {
    const uris = [...this.due.values()];
    this.due.clear();
    const trace = await newestTrace(uris);
    if (trace) {
      this.createdMs.delete(trace.fsPath);
      this.due.delete(trace.fsPath);
      this.onTrace(trace);
    }
    this.timer = this.due.size > 0 ? setTimeout(() => void this.check(), CHECK_MS) : undefined;
  }
}
