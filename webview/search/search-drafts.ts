// Editing the searches. A draft is what the user has typed, and submitting it starts the search.
import { explorer } from '../explorer-model';
import { EMPTY_DRAFT, update, view, type SearchDraft } from '../view-state';

/** A search starts once the user has stopped typing for this long. */
const TYPING_MS = 200;

/** The timer of each slot that is waiting for that pause. */
const waiting = new Map<number, number>();

export function openSearch(slot: number): void {
  update({ drafts: view.drafts.with(slot, view.drafts[slot] ?? EMPTY_DRAFT), activeSlot: slot });
  // By then the page has been drawn, and the input exists.
  queueMicrotask(() => {
    const input = document.querySelector<HTMLInputElement>(`#search-${slot}`);
    input?.focus();
    input?.select();
  });
}

export function editSearch(slot: number, change: Partial<SearchDraft>): void {
  update({
    drafts: view.drafts.with(slot, { ...EMPTY_DRAFT, ...view.drafts[slot], ...change }),
    activeSlot: slot,
  });
  clearTimeout(waiting.get(slot));
  const timer = setTimeout(() => submitSearch(slot), TYPING_MS);
  waiting.set(slot, timer);
}

/** The quiet path applies to all searches, so each one is started again. */
export function editQuietPath(quietPath: string): void {
  const { activeSlot } = view;
  view.drafts.forEach((draft, slot) => {
    if (draft) editSearch(slot, {});
  });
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
