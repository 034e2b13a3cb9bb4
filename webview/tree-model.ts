import { messageOf } from '../src/model/input-error';
import type { Row, RowWindow } from '../src/model/protocol';
import { host, savedState, saveState } from './host';

/** Rows fetched above and below the visible ones, so that short scrolls need no request. */
const MARGIN = 40;

/** The window of rows in view, and the selection. Knows nothing of the DOM. */
export class TreeModel {
  /** Fractional while a row is partly scrolled out. */
  topRow = savedState()?.topRow ?? 0;
  selected = savedState()?.selected ?? 0;
  viewRows = 1;
  error: string | undefined;
  onChange: () => void = () => {};
  private window: RowWindow | undefined;
  private queue: Promise<void> = Promise.resolve();
  private isFetchQueued = false;

  get total(): number {
    return this.window?.total ?? 0;
  }

  get isLoaded(): boolean {
    return this.window !== undefined;
  }

  rowAt(index: number): Row | undefined {
    return this.window?.rows[index - this.window.first];
  }

  resize(viewRows: number): void {
    this.viewRows = viewRows;
    this.scrollTo(this.topRow);
  }

  scrollTo(topRow: number): void {
    this.topRow = topRow;
    this.changed();
    if (this.isFetchQueued || this.isCovered) return;
    this.isFetchQueued = true;
    this.act(() => void (this.isFetchQueued = false));
  }

  select(index: number): void {
    this.selected = Math.max(0, Math.min(index, this.total - 1));
    const lowest = this.selected + 1 - this.viewRows;
    this.scrollTo(Math.min(Math.max(this.topRow, lowest), this.selected));
  }

  /**
   * Runs `action` after those before it, with the rows in view loaded. So keys that are typed
   * faster than the trace is read act as they would one at a time.
   */
  act(action: () => Promise<void> | void): void {
    this.queue = this.queue
      .then(action)
      .then(() => (this.isCovered ? undefined : this.fetch()))
      .catch((error: unknown) => {
        this.error = messageOf(error);
        this.onChange();
      });
  }

  async setExpanded(index: number, isExpanded: boolean): Promise<void> {
    await host.setExpanded(index, isExpanded);
    await this.fetch();
  }

  private get isCovered(): boolean {
    const last = Math.min(Math.floor(this.topRow + this.viewRows), this.total - 1);
    const hasEnds = this.rowAt(Math.floor(this.topRow)) && this.rowAt(last);
    return this.isLoaded && (this.total === 0 || hasEnds !== undefined);
  }

  private async fetch(): Promise<void> {
    const first = Math.max(0, Math.floor(this.topRow) - MARGIN);
    this.window = await host.rows(first, Math.ceil(this.viewRows) + 2 * MARGIN);
    this.selected = Math.max(0, Math.min(this.selected, this.total - 1));
    this.scrollTo(this.topRow);
  }

  private changed(): void {
    const highest = this.isLoaded ? this.total - this.viewRows : Infinity;
    this.topRow = Math.max(0, Math.min(this.topRow, highest));
    saveState({ topRow: this.topRow, selected: this.selected });
    this.onChange();
  }
}
