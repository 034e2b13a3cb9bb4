import type * as vscode from 'vscode';
import { newestTrace } from './trace-finder';

const CHECK_DELAY_MS = 300;
/** A file that has not become a trace this long after its creation is of some other kind. */
const GIVE_UP_AFTER_MS = 30_000;

/**
 * Reports a newly created file once it proves to be a trace. A trace is created empty, so the file
 * is checked again whenever it changes.
 */
export class NewTraceDetector implements vscode.Disposable {
  /** By path, when each file that is not yet known to be a trace was created. */
  private readonly createdMs = new Map<string, number>();
  private readonly filesToCheck = new Map<string, vscode.Uri>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly onTrace: (trace: vscode.Uri) => void) {}

  fileCreated(file: vscode.Uri): void {
    for (const path of this.createdMs.keys()) {
      if (!this.isRecent(path)) this.createdMs.delete(path);
    }
    this.createdMs.set(file.fsPath, Date.now());
    this.fileChanged(file);
  }

  fileChanged(file: vscode.Uri): void {
    if (!this.isRecent(file.fsPath)) return;
    this.filesToCheck.set(file.fsPath, file);
    this.checkSoon();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.filesToCheck.clear();
  }

  private isRecent(path: string): boolean {
    const createdMs = this.createdMs.get(path);
    return createdMs !== undefined && Date.now() - createdMs <= GIVE_UP_AFTER_MS;
  }

  private checkSoon(): void {
    this.timer ??= setTimeout(() => void this.check(), CHECK_DELAY_MS);
  }

  private async check(): Promise<void> {
    const files = [...this.filesToCheck.values()];
    this.filesToCheck.clear();
    const trace = await newestTrace(files);
    if (trace) {
      this.createdMs.delete(trace.fsPath);
      this.filesToCheck.delete(trace.fsPath);
      this.onTrace(trace);
    }
    // The timer is cleared only now, so that two checks never overlap.
    this.timer = undefined;
    if (this.filesToCheck.size > 0) this.checkSoon();
  }
}
