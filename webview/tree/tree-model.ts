import { ROOTS } from '../../src/common/model/ids';
import {
  STICKY_ROWS,
  type TreeChangeResult,
  type Row,
  type RowWindow,
  type TreeChange,
} from '../../src/common/model/protocol';
import { clamp } from '../clamp';
import { host, reportError } from '../host/host';
import { update, view } from '../view-state';

/** Rows fetched above and below the visible ones, so that scrolling seldom waits. */
const SPARE_ROWS = 60;
const SLOW_MS = 700;
/** The changes that take the selection to an entry that may be far away. */
const JUMPS: TreeChange['do'][] = ['reveal', 'nextMatch', 'nextDifference', 'firstDivergence'];

/** The rows that are in view, and the selection. It knows nothing of the DOM. */
export class TreeModel {
  /** How many rows fit in the view. It is usually fractional. */
  viewRows = 1;
  /** The number of rows in the whole tree, as it is unfolded now. */
  total = 0;
  isLoaded = false;
  /** An action has been waiting for the server for so long that the page should say so. */
  isSlow = false;
  focusName = '';
  /** Why the last change did less than was asked. */
  note: string | undefined;
  /** Grows whenever the rows' indices may have come to mean other entries. */
  revision = 0;
  /** Grows whenever the user moves the selection. */
  selectionMoves = 0;
  private rows = new Map<number, Row>();
  private lastSelected: Row | undefined;
  private queue: Promise<void> = Promise.resolve();
  private isFetchQueued = false;

  /** The row is remembered, so it is known even after it has been scrolled out of view. */
  get selectedRow(): Row | undefined {
    this.lastSelected = this.rows.get(view.cursor.selected) ?? this.lastSelected;
    return this.lastSelected;
  }

  rowAt(index: number): Row | undefined {
    return this.rows.get(index);
  }

  /** The ancestors that stay at the top while their descendants scroll under them. */
  get stickyRows(): Row[] {
    const { topRow } = view.cursor;
    if (!this.hasRoomForStickyRows || topRow <= 0) return [];
    // Sticky rows cover the top rows, so they must be the ancestors of the first row left
    // uncovered.
    for (let covered = 0; ; covered++) {
      const ancestors = this.nearestAncestors(Math.floor(topRow) + covered);
      if (ancestors.length <= covered) return ancestors;
    }
  }

  resize(viewRows: number): void {
    this.viewRows = viewRows;
    this.scrollTo(view.cursor.topRow);
  }

  scrollTo(row: number): void {
    const topRow = clamp(row, 0, this.isLoaded ? this.total - this.viewRows : Infinity);
    update({ cursor: { ...view.cursor, topRow } });
    if (this.isFetchQueued || !this.isLoaded || this.hasRowsInView(SPARE_ROWS / 3)) return;
    this.isFetchQueued = true;
    this.enqueue(async () => {
      this.isFetchQueued = false;
      await this.fetch(view.cursor.topRow);
    });
  }

  select(index: number): void {
    const selected = clamp(index, 0, this.total - 1);
    this.note = undefined;
    if (selected !== view.cursor.selected) this.selectionMoves++;
    update({ cursor: { ...view.cursor, selected }, followsTail: false });
    this.scrollTo(this.topRowShowing(selected, view.cursor.topRow));
  }

  /**
   * Runs `action` once the earlier actions are done and the rows in view are loaded. Keys that are
   * typed faster than the trace can be read thus have the same effect as if typed slowly.
   */
  enqueue(action: () => Promise<void> | void): void {
    this.queue = this.queue.then(async () => {
      const timer = setTimeout(() => this.showSlow(true), SLOW_MS);
      try {
        await action();
        if (!this.hasRowsInView(0)) await this.fetch(view.cursor.topRow);
      } catch (error) {
        this.note = reportError(error);
      }
      clearTimeout(timer);
      this.showSlow(false);
    });
  }

  /** Settles when all that was queued has been done. */
  get idle(): Promise<void> {
    return this.queue;
  }

  /** Sets the server's tree up as `view` has it. Call it only from inside `enqueue`. */
  async restore(): Promise<void> {
    const { options, unfolded, focus } = view;
    this.showFocus(await host.restore(options, unfolded, focus.history[focus.at] ?? ROOTS));
    await this.fetch(view.cursor.topRow);
    this.revision++;
    const selected = clamp(view.cursor.selected, 0, this.total - 1);
    update({ cursor: { ...view.cursor, selected } });
  }

  /** Has the server make a change, and shows the result. Call it only from inside `enqueue`. */
  async change(change: TreeChange): Promise<void> {
    const sent = view.cursor;
    const { cursor, focus, note } = await host.change(change, sent);
    // New entries that arrive in the background must not scroll the view.
    const isBackground = change.do === 'catchUp' && !change.followsTail;
    const isJump = JUMPS.includes(change.do);
    const topRow = isBackground
      ? cursor.topRow
      : this.topRowShowing(cursor.selected, cursor.topRow, { isJump });
    const window = await this.requestRows(topRow);

    // The user may have scrolled or clicked meanwhile.
    const now = view.cursor;
    const selected = now.selected === sent.selected ? cursor.selected : now.selected;
    update({ cursor: { selected, topRow: topRow + now.topRow - sent.topRow } });
    this.showRows(window);
    this.showFocus(focus);
    this.revision++;
    if (change.do !== 'catchUp') this.note = note;
    if (isJump) {
      update({ followsTail: false });
      this.selectionMoves++;
    }
    // Under `prune`, new matches unfold rows, so even a change in the background must be saved.
    if (!isBackground || view.options.prune) update({ unfolded: await host.unfolded() });
  }

  private showSlow(isSlow: boolean): void {
    this.isSlow = isSlow;
    update();
  }

  private showFocus({ scope, name }: TreeChangeResult['focus']): void {
    const { history, at } = view.focus;
    this.focusName = name;
    if (history[at] !== scope)
      update({ focus: { history: [...history.slice(0, at + 1), scope], at: at + 1 } });
  }

  private get hasRoomForStickyRows(): boolean {
    return this.viewRows >= 4 * STICKY_ROWS;
  }

  /** Up to `STICKY_ROWS` ancestors of a row, the outermost first. */
  private nearestAncestors(index: number): Row[] {
    const ancestors: Row[] = [];
    let parent = this.rowAt(this.rowAt(index)?.parent ?? -1);
    while (parent && ancestors.length < STICKY_ROWS) {
      ancestors.unshift(parent);
      parent = this.rowAt(parent.parent);
    }
    return ancestors;
  }

  /**
   * The top row that brings the row `index` into view with the least scrolling from `topRow`. After
   * a jump to a row that was out of view, that row is put in the middle.
   */
  private topRowShowing(index: number, topRow: number, { isJump = false } = {}): number {
    const depth = this.rowAt(index)?.depth ?? STICKY_ROWS;
    const coveredRows = this.hasRoomForStickyRows ? Math.min(depth, STICKY_ROWS) : 0;
    const withRowAtBottom = index + 1 - this.viewRows;
    const withRowAtTop = index - coveredRows;
    const nearest = Math.min(Math.max(topRow, withRowAtBottom), withRowAtTop);
    const centres = isJump && nearest !== topRow;
    return Math.max(0, centres ? Math.floor(index - this.viewRows / 2) : nearest);
  }

  /** Whether the rows in view are loaded, along with `margin` more on each side. */
  private hasRowsInView(margin: number): boolean {
    const { topRow } = view.cursor;
    const first = Math.max(0, Math.floor(topRow - margin));
    const last = Math.min(Math.floor(topRow + this.viewRows + margin), this.total - 1);
    for (let index = first; index <= last; index++) if (!this.rows.has(index)) return false;
    return true;
  }

  private requestRows(topRow: number): Promise<RowWindow> {
    return host.rows(
      Math.max(0, Math.floor(topRow) - SPARE_ROWS),
      Math.ceil(this.viewRows) + 2 * SPARE_ROWS,
    );
  }

  private async fetch(topRow: number): Promise<void> {
    this.showRows(await this.requestRows(topRow));
  }

  private showRows({ rows, total }: RowWindow): void {
    this.rows = new Map(rows.map((row) => [row.index, row]));
    this.total = total;
    this.isLoaded = true;
    const topRow = clamp(view.cursor.topRow, 0, total - this.viewRows);
    update({ cursor: { ...view.cursor, topRow } });
  }
}
