import { isBug } from '../src/common/model/bugs';
import { parseDurationNs } from '../src/common/model/duration';
import type {
  CompareRequest,
  PageAction,
  SearchQuery,
  Status,
  TreeChange,
} from '../src/common/model/protocol';
import { receiveError } from '../src/common/model/rpc-errors';
import { escapeRegExp } from '../src/common/model/text';
import { host, page, reported } from './host/host';
import { TreeModel } from './tree/tree-model';
import { adoptView, EMPTY_DRAFT, update, view, type Draft, type ViewState } from './view-state';

const POLL_MS = { busy: 120, idle: 300 };

export type Overlay = 'menu' | 'help' | 'goTo' | 'depth';

/** Keeps the page in step with the worker, by asking it how things stand. */
class ExplorerModel {
  readonly tree = new TreeModel();
  status: Status | undefined;
  /** Why the file cannot be opened. */
  failure: { error: unknown; message: string } | undefined;
  /** Tells of the first bug of ours that has left the page incomplete. */
  bug: string | undefined;
  overlay: Overlay | undefined;
  /** Where the menu was asked for by a right click. */
  menuAt: { xCssPx: number; yCssPx: number } | undefined;
  private generation: number | undefined;
  private wake = (): void => {};

  async follow(): Promise<never> {
    page.wake = () => this.wake();
    for (;;) {
      await this.poll().catch((error: unknown) => {
        this.failure = { error, message: reported(error) };
        this.generation = undefined;
      });
      update();
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        setTimeout(resolve, this.status?.isBusy ? POLL_MS.busy : POLL_MS.idle);
      });
    }
  }

  noteBug(error: unknown): void {
    if (!isBug(error)) return;
    const message = reported(error);
    // Drawing the page again may throw again.
    if (this.bug) return;
    this.bug = message;
    update();
  }

  change(change: TreeChange): void {
    this.tree.act(() => this.tree.change(change));
  }

  show(overlay: Overlay | undefined, at?: MouseEvent): void {
    this.menuAt = at && { xCssPx: at.clientX, yCssPx: at.clientY };
    this.overlay = overlay;
    update();
  }

  /** Starts, changes or ends the search in `slot`, to be as its draft says. */
  search(slot: number): void {
    this.tree.act(async () => {
      await host.search(slot, queryOf(view.drafts[slot]));
      this.wake();
    });
  }

  /** If the search has found nothing yet, waits for it to, unless the selection moves meanwhile. */
  goToMatch(step: 1 | -1, slot = view.activeSlot, fromTop = false): void {
    this.tree.act(async () => {
      const search = (await host.status()).searches[slot];
      if (search?.state !== 'running' || search.count > 0) {
        return this.tree.change({ do: 'nextMatch', slot, step, fromTop });
      }
      this.retry(() => this.goToMatch(step, slot, fromTop));
    });
  }

  /** Starts, changes or ends the comparison. One that is refused leaves the former. */
  compare(comparison: CompareRequest | null, goesToDivergence = false): void {
    this.tree.act(async () => {
      await host.compare(comparison);
      update({ comparison });
      this.wake();
      if (goesToDivergence) this.goToDifference({ do: 'firstDivergence' });
    });
  }

  /** Waits for the runs to be read, unless the selection moves meanwhile. */
  goToDifference(change: TreeChange): void {
    this.tree.act(async () => {
      if ((await host.status()).comparison?.state !== 'reading') return this.tree.change(change);
      this.retry(() => this.goToDifference(change));
    });
  }

  async reload(): Promise<void> {
    await host.reload();
    this.wake();
  }

  private retry(action: () => void): void {
    const { moves } = this.tree;
    setTimeout(() => this.tree.moves === moves && action(), POLL_MS.busy);
  }

  private async poll(): Promise<void> {
    const { tree, status: old } = this;
    const [status, orders] = await Promise.all([host.status(), host.takeActions()]);
    for (const order of orders) if (order.do === 'adopt') adoptView(order.view);
    this.status = status;
    if (status.generation !== this.generation) {
      this.generation = status.generation;
      this.failure = this.bug = undefined;
      update();
      tree.act(() => tree.restore());
      view.drafts.forEach((_, slot) => this.search(slot));
      if (view.comparison) this.compare(view.comparison);
      this.change({ do: 'catchUp', followsTail: view.followsTail });
    } else if (status.version !== old?.version) {
      tree.act(() => tree.change({ do: 'catchUp', followsTail: view.followsTail }));
    }
    if (status.bug && !old?.bug) this.noteBug(receiveError(status.bug));
    for (const order of orders) this.obey(order);
    await tree.idle;
  }

  obey(order: PageAction): void {
    const { tree } = this;
    if (order.do === 'reveal') return this.change(order);
    if (order.do === 'compare') {
      return this.compare(
        { path: order.path, ignore: view.comparison?.ignore ?? '', pins: [] },
        true,
      );
    }
    if (order.do === 'adopt') {
      const { topRow, selected } = (order.view as ViewState).cursor;
      this.change({ do: 'goToBookmark', bookmark: order.bookmark });
      return tree.act(() => tree.scrollTo(view.cursor.selected - (selected - topRow)));
    }
    if (order.do === 'findNonFinite') {
      update({ panel: 'details' });
      return this.findFirst({ nonFinite: order.kind });
    }
    const isRegex = order.places.length > 1;
    const text = order.places.map((place) => (isRegex ? escapeRegExp(place) : place)).join('|');
    this.findFirst({ text, isRegex, callsOnly: true });
  }

  /** Takes a slot that is empty, or that an earlier order has filled. */
  private findFirst(draft: Partial<Draft>): void {
    const reusable = view.drafts.findIndex((one) => !one?.text || one.callsOnly);
    const slot = reusable < 0 ? view.activeSlot : reusable;
    update({ drafts: view.drafts.with(slot, { ...EMPTY_DRAFT, ...draft }), activeSlot: slot });
    this.search(slot);
    this.goToMatch(1, slot, true);
  }
}

function queryOf(draft: Draft | null | undefined): SearchQuery | null {
  if (!draft) return null;
  const { text, isRegex, threw, callsOnly, nonFinite } = draft;
  const slowerThanNs = parseDurationNs(draft.slowerThan);
  if (!text && !threw && !callsOnly && !nonFinite && slowerThanNs === undefined) return null;
  return { text, isRegex, threw, callsOnly, nonFinite, slowerThanNs, quietPath: view.quietPath };
}

export const explorer = new ExplorerModel();
