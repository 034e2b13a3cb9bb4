import { parseDurationNs } from '../src/model/duration';
import { messageOf } from '../src/model/input-error';
import type { Query, Status, TreeChange } from '../src/model/protocol';
import { host } from './host';
import { TreeModel } from './tree/tree-model';
import { update, view, type Draft } from './view-state';

const POLL_MS = { busy: 120, idle: 300 };

export type Overlay = 'menu' | 'help' | 'goTo' | 'depth';

/** Keeps the page in step with the worker, by asking it how things stand. */
class ExplorerModel {
  readonly tree = new TreeModel();
  status: Status | undefined;
  /** Why the file cannot be opened. */
  failure: string | undefined;
  overlay: Overlay | undefined;
  /** Where the menu was asked for by a right click. */
  menuAt: { xCssPx: number; yCssPx: number } | undefined;
  private generation: number | undefined;
  private wake = (): void => {};

  async follow(): Promise<never> {
    for (;;) {
      await this.poll().catch((error: unknown) => {
        this.failure = messageOf(error);
        this.generation = undefined;
      });
      update();
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        setTimeout(resolve, this.status?.isBusy ? POLL_MS.busy : POLL_MS.idle);
      });
    }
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
  goToMatch(step: 1 | -1, slot = view.activeSlot): void {
    this.tree.act(async () => {
      const search = (await host.status()).searches[slot];
      if (search?.state !== 'running' || search.count > 0) {
        return this.tree.change({ do: 'nextMatch', slot, step });
      }
      const { selected } = view.cursor;
      setTimeout(
        () => view.cursor.selected === selected && this.goToMatch(step, slot),
        POLL_MS.busy,
      );
    });
  }

  async reload(): Promise<void> {
    await host.reload();
    this.wake();
  }

  private async poll(): Promise<void> {
    const { tree, status: old } = this;
    const [status, address] = await Promise.all([host.status(), host.takeLink()]);
    this.status = status;
    if (status.generation !== this.generation) {
      this.generation = status.generation;
      this.failure = undefined;
      update();
      tree.act(() => tree.restore());
      view.drafts.forEach((_, slot) => this.search(slot));
      this.change({ do: 'catchUp', followsTail: view.followsTail });
    } else if (status.version !== old?.version) {
      tree.act(() => tree.change({ do: 'catchUp', followsTail: view.followsTail }));
    }
    if (address) this.change({ do: 'reveal', address });
    await tree.idle;
  }
}

function queryOf(draft: Draft | null | undefined): Query | null {
  if (!draft) return null;
  const { text, isRegex, threw } = draft;
  const slowerThanNs = parseDurationNs(draft.slowerThan);
  if (!text && !threw && slowerThanNs === undefined) return null;
  return { text, isRegex, threw, slowerThanNs, quietPath: view.quietPath };
}

export const explorer = new ExplorerModel();
