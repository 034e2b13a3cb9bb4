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
import { host, reportError } from './host/host';
import { TreeModel } from './tree/tree-model';
import {
  adoptView,
  EMPTY_DRAFT,
  update,
  view,
  type SearchDraft,
  type ViewState,
} from './view-state';

const POLL_MS = { busy: 120, idle: 300 };

export type Overlay = 'menu' | 'help' | 'goTo' | 'depth';

/** Polls the host for the trace's status, and runs the searches and the comparison. */
class ExplorerModel {
  readonly tree = new TreeModel();
  status: Status | undefined;
  /** Why the file cannot be opened. */
  failure: { error: unknown; message: string } | undefined;
  /** The message for the first bug of ours that has left the page incomplete. */
  bug: string | undefined;
  overlay: Overlay | undefined;
  /** Where the right click was, if one opened the menu. */
  menuAt: { xCssPx: number; yCssPx: number } | undefined;
  private generation: number | undefined;
  /** Cuts short the wait for the next poll. */
  pollNow = (): void => {};

  async keepPolling(): Promise<never> {
    for (;;) {
      await this.poll().catch((error: unknown) => {
        this.failure = { error, message: reportError(error) };
        this.generation = undefined;
      });
      update();
      await new Promise<void>((resolve) => {
        this.pollNow = resolve;
        setTimeout(resolve, this.status?.isBusy ? POLL_MS.busy : POLL_MS.idle);
      });
    }
  }

  noteBug(error: unknown): void {
    if (!isBug(error)) return;
    const message = reportError(error);
    // Only the first bug redraws the page, because drawing it may be what throws.
    if (this.bug) return;
    this.bug = message;
    update();
  }

  change(change: TreeChange): void {
    this.tree.enqueue(() => this.tree.change(change));
  }

  showOverlay(overlay: Overlay | undefined, at?: MouseEvent): void {
    this.menuAt = at && { xCssPx: at.clientX, yCssPx: at.clientY };
    this.overlay = overlay;
    update();
  }

  /** Starts, changes or ends the search in `slot`, so that it agrees with the slot's draft. */
  search(slot: number): void {
    this.tree.enqueue(async () => {
      await host.search(slot, queryOf(view.drafts[slot]));
      this.pollNow();
    });
  }

  /**
   * If the search has no match yet, this waits for the first, unless the user moves the selection.
   */
  goToMatch(step: 1 | -1, slot = view.activeSlot, { fromTop = false } = {}): void {
    this.tree.enqueue(async () => {
      const search = (await host.status()).searches[slot];
      if (search?.state !== 'running' || search.count > 0) {
        return this.tree.change({ do: 'nextMatch', slot, step, fromTop });
      }
      this.retry(() => this.goToMatch(step, slot, { fromTop }));
    });
  }

  /** Starts, changes or ends the comparison. If the host refuses the request, the old one stays. */
  compare(comparison: CompareRequest | null, { goesToDivergence = false } = {}): void {
    this.tree.enqueue(async () => {
      await host.compare(comparison);
      update({ comparison });
      this.pollNow();
      if (goesToDivergence) this.goToDifference({ do: 'firstDivergence' });
    });
  }

  /** Waits until both runs have been read, unless the user moves the selection. */
  goToDifference(change: TreeChange): void {
    this.tree.enqueue(async () => {
      const { comparison } = await host.status();
      if (comparison?.state !== 'reading') return this.tree.change(change);
      this.retry(() => this.goToDifference(change));
    });
  }

  async reload(): Promise<void> {
    await host.reload();
    this.pollNow();
  }

  /** Carries out an action, whether the editor or one of the page's own commands asked for it. */
  perform(action: PageAction): void {
    switch (action.do) {
      case 'reveal':
        return this.change(action);
      case 'compare': {
        const request = { path: action.path, ignore: view.comparison?.ignore ?? '', pins: [] };
        return this.compare(request, { goesToDivergence: true });
      }
      case 'adopt': {
        // The selected row stays at the same height on the screen as in the old explorer.
        const { topRow, selected } = (action.view as ViewState).cursor;
        const { tree } = this;
        this.change({ do: 'goToBookmark', bookmark: action.bookmark });
        return tree.enqueue(() => tree.scrollTo(view.cursor.selected - (selected - topRow)));
      }
      case 'findNonFinite':
        update({ panel: 'details' });
        return this.findFirst({ nonFinite: action.kind });
      case 'showCalls': {
        const { places } = action;
        const isRegex = places.length > 1;
        const text = (isRegex ? places.map(escapeRegExp) : places).join('|');
        return this.findFirst({ text, isRegex, callsOnly: true });
      }
    }
  }

  /** Runs `action` a little later, unless the user moves the selection meanwhile. */
  retry(action: () => void): void {
    const { selectionMoves } = this.tree;
    setTimeout(() => {
      if (this.tree.selectionMoves === selectionMoves) action();
    }, POLL_MS.busy);
  }

  private async poll(): Promise<void> {
    const previous = this.status;
    const [status, actions] = await Promise.all([host.status(), host.takeActions()]);
    // The adopted view must be in place before the tree is restored from it.
    for (const action of actions) if (action.do === 'adopt') adoptView(action.view);
    this.status = status;
    if (status.generation !== this.generation) {
      this.generation = status.generation;
      this.restoreServerState();
    } else if (status.version !== previous?.version) {
      const { tree } = this;
      tree.enqueue(() => tree.change({ do: 'catchUp', followsTail: view.followsTail }));
    }
    if (status.bug && !previous?.bug) this.noteBug(receiveError(status.bug));
    for (const action of actions) this.perform(action);
    await this.tree.idle;
  }

  /**
   * The server has just opened the file, so it knows nothing yet of this page's tree or searches.
   */
  private restoreServerState(): void {
    this.failure = undefined;
    this.bug = undefined;
    // Each run numbers its own objects.
    if (this.status?.wasReplaced && view.panel === 'object') update({ panel: 'details' });
    update();
    this.tree.enqueue(() => this.tree.restore());
    view.drafts.forEach((_, slot) => this.search(slot));
    if (view.comparison) this.compare(view.comparison);
    this.change({ do: 'catchUp', followsTail: view.followsTail });
  }

  /** Searches, and goes to the first match. It prefers a slot that the user has not typed into. */
  private findFirst(draft: Partial<SearchDraft>): void {
    const reusable = view.drafts.findIndex((other) => !other?.text || other.callsOnly);
    const slot = reusable < 0 ? view.activeSlot : reusable;
    update({ drafts: view.drafts.with(slot, { ...EMPTY_DRAFT, ...draft }), activeSlot: slot });
    this.search(slot);
    this.goToMatch(1, slot, { fromTop: true });
  }
}

/** Returns `null` for a draft that has no condition. */
function queryOf(draft: SearchDraft | null | undefined): SearchQuery | null {
  if (!draft) return null;
  const { text, isRegex, threw, callsOnly, nonFinite } = draft;
  const slowerThanNs = parseDurationNs(draft.slowerThan);
  if (!text && !threw && !callsOnly && !nonFinite && slowerThanNs === undefined) return null;
  return { text, isRegex, threw, callsOnly, nonFinite, slowerThanNs, quietPath: view.quietPath };
}

export const explorer = new ExplorerModel();
