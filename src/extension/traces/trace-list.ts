import * as vscode from 'vscode';
import { isRunning } from '../../common/runs/writer-process';
import { logBug } from '../log';
import { FoundTraces, type FoundTrace } from './trace-finder';

/** A running program writes many times a second. */
const REFRESH_MS = 1500;

/**
 * The rows of the Traces view. VS Code drops a click on a row that it is fetching anew, so the files
 * are read before it is told of a change, and it is told only of the rows that look different.
 */
export class TraceList implements vscode.TreeDataProvider<FoundTrace>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<FoundTrace[] | undefined>();
  private readonly found = new FoundTraces();
  /** Missing until the view asks, and again once they have changed while it was hidden. */
  private rows: Promise<FoundTrace[]> | undefined;
  private readonly looks = new WeakMap<FoundTrace, string>();
  private timer: NodeJS.Timeout | undefined;
  private refreshing = Promise.resolve();
  readonly onDidChangeTreeData = this.changes.event;

  constructor(
    private readonly itemFor: (trace: FoundTrace) => vscode.TreeItem,
    private readonly isVisible: () => boolean,
  ) {}

  getTreeItem(trace: FoundTrace): vscode.TreeItem {
    this.looks.set(trace, this.lookOf(trace));
    return this.itemFor(trace);
  }

  async getChildren(parent?: FoundTrace): Promise<FoundTrace[]> {
    return parent ? [] : (this.rows ??= this.read());
  }

  refreshSoon(): void {
    this.timer ??= setTimeout(() => this.refresh(), REFRESH_MS);
  }

  refresh(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.refreshing = this.refreshing.then(() => this.update()).catch(logBug);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.changes.dispose();
  }

  private async update(): Promise<void> {
    const old = await this.rows?.catch(() => undefined);
    const now = old && this.isVisible() ? await this.read() : undefined;
    const paths = (traces: FoundTrace[]): string => traces.map(({ uri }) => uri.fsPath).join('\0');
    if (!old || !now || paths(old) !== paths(now)) {
      this.rows = now && Promise.resolve(now);
      return this.changes.fire(undefined);
    }
    // VS Code knows a row by its object.
    old.forEach((row, i) => Object.assign(row, now[i]));
    const changed = old.filter((row) => this.looks.get(row) !== this.lookOf(row));
    if (changed.length > 0) this.changes.fire(changed);
  }

  private async read(): Promise<FoundTrace[]> {
    const traces = await this.found.list();
    // A program that is killed leaves its file as it was.
    if (traces.some(({ run }) => run.isUnfinished && isRunning(run))) this.refreshSoon();
    return traces.map((trace) => ({ ...trace }));
  }

  private lookOf(trace: FoundTrace): string {
    return String(this.itemFor(trace).description);
  }
}
