import { explorer } from '../explorer-model';
import { EMPTY_DRAFT, update, view, type Draft } from '../view-state';

const TYPING_MS = 200;

/** The searches that wait for a pause in typing, by slot. */
const waiting = new Map<number, number>();

export function openSearch(slot: number): void {
  update({ drafts: view.drafts.with(slot, view.drafts[slot] ?? EMPTY_DRAFT), activeSlot: slot });
  queueMicrotask(() => {
    const input = document.querySelector<HTMLInputElement>(`#search-${slot}`);
    input?.focus();
    input?.select();
  });
}

export function editSearch(slot: number, change: Partial<Draft>): void {
  update({
    drafts: view.drafts.with(slot, { ...EMPTY_DRAFT, ...view.drafts[slot], ...change }),
    activeSlot: slot,
  });
  clearTimeout(waiting.get(slot));
  waiting.set(
    slot,
    setTimeout(() => submitSearch(slot), TYPING_MS),
  );
}

export function editQuietPath(quietPath: string): void {
  const { activeSlot } = view;
  view.drafts.forEach((draft, slot) => draft && editSearch(slot, {}));
  update({ quietPath, activeSlot });
}

export function submitSearch(slot: number): void {
  clearTimeout(waiting.get(slot));
  explorer.search(slot);
}

export function closeSearch(slot: number): void {
  const drafts = view.drafts.with(slot, null);
  update({ drafts, activeSlot: Math.max(0, drafts.findIndex(Boolean)) });
  submitSearch(slot);
}
