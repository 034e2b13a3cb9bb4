import {
  STICKY_ROWS,
  type TreeChangeResult,
  type Row,
  type TreeChange,
} from '../../src/common/model/protocol';
import { host, reported } from '../host/host';
import { update, view } from '../view-state';

/** Rows fetched above and below the visible ones, so that scrolling seldom waits. */
const MARGIN = 60;
const SLOW_MS = 700;
const JUMPS: TreeChange['do'][] = ['reveal', 'nextMatch', 'nextDifference', 'firstDivergence'];

/** The window of rows in view, and the selection. Knows nothing of the DOM. */
export class TreeModel {
  viewRows = 1;
  total = 0;
  isLoaded = false;
  /** An action has been waiting for the worker long enough to say so. */
  isSlow = false;
  focusName = '';
  /** Why the last change did less than was asked. */
  note: string | undefined;
  /** Grows whenever the rows' indices may have come to mean other entries. */
  revision = 0;
  /** Grows whenever the user moves the selection. */
  moves = 0;
  private rows = new Map<number, Row>();
  private lastSelected: Row | undefined;
  private queue: Promise<void> = Promise.resolve();
  private isFetchQueued = false;

  /** Also when it has been scrolled out of view. */
  get selectedRow(): Row | undefined {
    return (this.lastSelected = this.rows.get(view.cursor.selected) ?? this.lastSelected);
  }

  rowAt(index: number): Row | undefined {
    return this.rows.get(index);
  }

  /** The ancestors that stay at the top while their descendants scroll under them. */
  get stickyRows(): Row[] {
    const { topRow } = view.cursor;
    const limit = this.viewRows >= 4 * STICKY_ROWS && topRow > 0 ? STICKY_ROWS : 0;
    for (let covered = 0; ; covered++) {
      const ancestors: Row[] = [];
      let row = this.rowAt(Math.floor(topRow) + covered);
      while (ancestors.length < limit && row && (row = this.rowAt(row.parent)))
        ancestors.unshift(row);
      if (ancestors.length <= covered) return ancestors;
    }
  }

  resize(viewRows: number): void {
    this.viewRows = viewRows;
    this.scrollTo(view.cursor.topRow);
  }

  scrollTo(row: number): void {
    const topRow = Math.max(
      0,
      Math.min(row, this.isLoaded ? this.total - this.viewRows : Infinity),
    );
    update({ cursor: { ...view.cursor, topRow } });
    if (this.isFetchQueued || !this.isLoaded || this.covers(MARGIN / 3)) return;
    this.isFetchQueued = true;
    this.act(async () => {
      this.isFetchQueued = false;
      await this.fetch(view.cursor.topRow);
    });
  }

  select(index: number): void {
    const selected = Math.max(0, Math.min(index, this.total - 1));
    this.note = undefined;
    if (selected !== view.cursor.selected) this.moves++;
    update({ cursor: { ...view.cursor, selected }, followsTail: false });
    this.scrollTo(this.topRowShowing(selected, view.cursor.topRow));
  }

  /**
   * Runs `action` after those before it, with the rows in view loaded. So keys that are typed
   * faster than the trace is read act as they would one at a time.
   */
  act(action: () => Promise<void> | void): void {
    this.queue = this.queue.then(async () => {
      const timer = setTimeout(() => this.showSlow(true), SLOW_MS);
      try {
        await action();
        if (!this.covers(0)) await this.fetch(view.cursor.topRow);
      } catch (error) {
        this.note = reported(error);
      }
      clearTimeout(timer);
      this.showSlow(false);
    });
  }

  /** Settles when all that was queued has been done. */
  get idle(): Promise<void> {
    return this.queue;
  }

  /** Only inside `act`. */
  async restore(): Promise<void> {
    const { options, unfolded, focus } = view;
    this.showFocus(await host.restore(options, unfolded, focus.history[focus.at] ?? 0));
    await this.fetch(view.cursor.topRow);
    this.revision++;
    update({
      cursor: {
        ...view.cursor,
        selected: Math.max(0, Math.min(view.cursor.selected, this.total - 1)),
      },
    });
  }

  /** Only inside `act`. */
  async change(change: TreeChange): Promise<void> {
    const sent = view.cursor;
    const { cursor, focus, note } = await host.change(change, sent);
    const isQuiet = change.do === 'catchUp' && !change.followsTail;
    const jumps = JUMPS.includes(change.do);
    const topRow = isQuiet
      ? cursor.topRow
      : this.topRowShowing(cursor.selected, cursor.topRow, jumps);
    const window = await this.request(topRow);

    // The user may have scrolled or clicked meanwhile.
    const now = view.cursor;
    const selected = now.selected === sent.selected ? cursor.selected : now.selected;
    update({ cursor: { selected, topRow: topRow + now.topRow - sent.topRow } });
    this.show(window);
    this.showFocus(focus);
    this.revision++;
    if (change.do !== 'catchUp') this.note = note;
    if (jumps) update({ followsTail: false });
    if (jumps) this.moves++;
    if (!isQuiet || view.options.prune) update({ unfolded: await host.unfolded() });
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

  /** After a jump to a row that is out of view, it is put in the middle. */
  private topRowShowing(index: number, topRow: number, centres = false): number {
    const covered =
      this.viewRows >= 4 * STICKY_ROWS ? (this.rowAt(index)?.depth ?? STICKY_ROWS) : 0;
    const [lowest, highest] = [index + 1 - this.viewRows, index - Math.min(covered, STICKY_ROWS)];
    const nearest = Math.min(Math.max(topRow, lowest), highest);
    return Math.max(
      0,
      centres && nearest !== topRow ? Math.floor(index - this.viewRows / 2) : nearest,
    );
  }

  private covers(margin: number): boolean {
    const { topRow } = view.cursor;
    const first = Math.max(0, Math.floor(topRow - margin));
    const last = Math.min(Math.floor(topRow + this.viewRows + margin), this.total - 1);
    for (let index = first; index <= last; index++) if (!this.rows.has(index)) return false;
    return true;
  }

  private request(topRow: number): ReturnType<typeof host.rows> {
    return host.rows(
      Math.max(0, Math.floor(topRow) - MARGIN),
      Math.ceil(this.viewRows) + 2 * MARGIN,
    );
  }

  private async fetch(topRow: number): Promise<void> {
    this.show(await this.request(topRow));
  }

  private show({ rows, total }: { rows: Row[]; total: number }): void {
    this.rows = new Map(rows.map((row) => [row.index, row]));
    this.total = total;
    this.isLoaded = true;
    const topRow = Math.max(0, Math.min(view.cursor.topRow, total - this.viewRows));
    update({ cursor: { ...view.cursor, topRow } });
  }
}
