import * as vscode from 'vscode';
import { isRunning } from '../../common/runs/writer-process';
import { logBug } from '../log';
import { SerialQueue } from '../serial-queue';
import { TraceFinder, type FoundTrace } from './trace-finder';
import { treeItemFor } from './trace-item';

/** A running program changes its trace many times a second, so refreshes are batched. */
const REFRESH_DELAY_MS = 1500;

/**
 * Provides the rows of the Traces view.
 *
 * VS Code drops a click on a row while it is fetching that row again. To keep that time short, the
 * files are read before a change is announced, and only rows that look different are announced.
 */
export class TraceList implements vscode.TreeDataProvider<FoundTrace>, vscode.Disposable {
  /** Fires with the rows that have changed, or with `undefined` for the whole list. */
  private readonly changes = new vscode.EventEmitter<FoundTrace[] | undefined>();
  private readonly finder = new TraceFinder();
  private readonly refreshes = new SerialQueue();
  /** The description that each row had when VS Code last fetched it. */
  private readonly shownDescriptions = new WeakMap<FoundTrace, vscode.TreeItem['description']>();
  /** Missing until the view asks for rows, and again after a refresh while the view is hidden. */
  private rows: Promise<FoundTrace[]> | undefined;
  private timer: NodeJS.Timeout | undefined;
  readonly onDidChangeTreeData = this.changes.event;

  constructor(private readonly isVisible: () => boolean) {}

  getTreeItem(trace: FoundTrace): vscode.TreeItem {
    const item = treeItemFor(trace);
    this.shownDescriptions.set(trace, item.description);
    return item;
  }

  async getChildren(parent?: FoundTrace): Promise<FoundTrace[]> {
    if (parent) return [];
    this.rows ??= this.readRows();
    return this.rows;
  }

  refreshSoon(): void {
    this.timer ??= setTimeout(() => this.refresh(), REFRESH_DELAY_MS);
  }

  refresh(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.refreshes.add(() => this.update()).catch(logBug);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.changes.dispose();
  }

  private async update(): Promise<void> {
    const oldRows = await this.rows?.catch(() => undefined);
    if (!oldRows || !this.isVisible()) {
      this.replaceRows(undefined);
      return;
    }
    const newRows = await this.readRows();
    if (haveSameFiles(oldRows, newRows)) this.updateInPlace(oldRows, newRows);
    else this.replaceRows(Promise.resolve(newRows));
  }

  private replaceRows(rows: Promise<FoundTrace[]> | undefined): void {
    this.rows = rows;
    this.changes.fire(undefined);
  }

  /** VS Code identifies a row by its object, so the old objects must get the new data. */
  private updateInPlace(rows: FoundTrace[], newRows: FoundTrace[]): void {
    rows.forEach((row, index) => Object.assign(row, newRows[index]));
    const changed = rows.filter(
      (row) => this.shownDescriptions.get(row) !== treeItemFor(row).description,
    );
    if (changed.length > 0) this.changes.fire(changed);
  }

  private async readRows(): Promise<FoundTrace[]> {
    const traces = await this.finder.list();
    // A program that is killed does not touch its file again, so only polling can notice its end.
    if (traces.some(({ run }) => run.isUnfinished && isRunning(run))) this.refreshSoon();
    // Rows are changed in place, so they must not be the finder's own objects.
    return traces.map((trace) => ({ ...trace }));
  }
}

function haveSameFiles(a: FoundTrace[], b: FoundTrace[]): boolean {
  return a.length === b.length && a.every(({ uri }, index) => uri.fsPath === b[index]?.uri.fsPath);
}
