import type { VNode } from 'preact';
import { parseDurationNs } from '../../src/common/model/duration';
import type { SearchStatus } from '../../src/common/model/protocol';
import { COMMANDS } from '../commands';
import { focusTree, IconButton } from '../controls';
import { explorer } from '../explorer-model';
import { host } from '../host/host';
import { closeSearch, editQuietPath, editSearch, openSearch, submitSearch } from './search-drafts';
import { CommandButton } from '../toolbar';
import { update, view, type SearchDraft } from '../view-state';

export function SearchBar({ searches }: { searches: (SearchStatus | null)[] }): VNode | null {
  const { drafts } = view;
  if (!drafts.some(Boolean)) return null;
  const freeSlot = drafts.indexOf(null);
  return (
    <section class="searches" role="search">
      {drafts.map(
        (draft, slot) =>
          draft && <Search key={slot} slot={slot} draft={draft} status={searches[slot]} />,
      )}
      <div class="search-options">
        <IconButton
          icon="add"
          label="Add a Search"
          isDisabled={freeSlot < 0}
          onClick={() => openSearch(freeSlot)}
        />
        <CommandButton command={COMMANDS.prune} icon="filter" />
        <input
          aria-label="Quiet path"
          placeholder="Quiet path"
          title="A regular expression. To keep main from lighting up for every match, enter main here."
          value={view.quietPath}
          onInput={(event) => editQuietPath(event.currentTarget.value)}
        />
      </div>
    </section>
  );
}

function Search({
  slot,
  draft,
  status,
}: {
  slot: number;
  draft: SearchDraft;
  status?: SearchStatus | null;
}): VNode {
  const go = (step: 1 | -1): void => {
    update({ activeSlot: slot });
    explorer.goToMatch(step);
  };
  const cancel = (): void => void host.cancelSearch(slot);
  const close = (): void => {
    focusTree();
    closeSearch(slot);
  };
  const isRunning = status?.state === 'running';
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') {
      submitSearch(slot);
      focusTree();
      go(event.shiftKey ? -1 : 1);
    } else if (event.key === 'Escape') {
      if (isRunning) cancel();
      else if (status) focusTree();
      else close();
    }
  };
  return (
    <div
      class={`search colour-${slot}`}
      role="group"
      aria-label={`Search ${slot + 1}`}
      aria-current={slot === view.activeSlot}
    >
      <span class="query">
        <input
          id={`search-${slot}`}
          aria-label="Name, value or location"
          placeholder="Name, value or location"
          aria-invalid={status?.error !== undefined}
          value={draft.text}
          onInput={(event) => editSearch(slot, { text: event.currentTarget.value })}
          onFocus={() => update({ activeSlot: slot })}
          onKeyDown={onKeyDown}
        />
        <IconButton
          icon="regex"
          label="Regular Expression"
          isOn={draft.isRegex}
          onClick={() => editSearch(slot, { isRegex: !draft.isRegex })}
        />
        <IconButton
          icon="symbol-method"
          label="Calls Only"
          isOn={draft.callsOnly ?? false}
          onClick={() => editSearch(slot, { callsOnly: !draft.callsOnly })}
        />
        <IconButton
          icon="zap"
          label="Threw"
          isOn={draft.threw}
          onClick={() => editSearch(slot, { threw: !draft.threw })}
        />
        <IconButton
          icon="symbol-numeric"
          label="NaN or Infinity"
          isOn={draft.nonFinite !== undefined}
          onClick={() => editSearch(slot, { nonFinite: draft.nonFinite ? undefined : 'any' })}
        />
        {draft.nonFinite && (
          <IconButton
            icon="debug-step-over"
            label="Skip Infinities"
            isOn={draft.nonFinite === 'nan'}
            onClick={() =>
              editSearch(slot, { nonFinite: draft.nonFinite === 'nan' ? 'any' : 'nan' })
            }
          />
        )}
        <input
          class="slower"
          aria-label="Slower than"
          placeholder="> 5ms"
          title="Slower than, such as 200us, 5ms or 1s"
          aria-invalid={draft.slowerThan !== '' && parseDurationNs(draft.slowerThan) === undefined}
          value={draft.slowerThan}
          onInput={(event) => editSearch(slot, { slowerThan: event.currentTarget.value })}
          onKeyDown={onKeyDown}
        />
      </span>
      <span class="outcome">
        <span class="count" aria-live="polite">
          {status && countOf(status)}
        </span>
        <IconButton icon="arrow-up" label="Previous Match" onClick={() => go(-1)} />
        <IconButton icon="arrow-down" label="Next Match" onClick={() => go(1)} />
        {isRunning ? (
          <IconButton icon="debug-stop" label="Cancel" onClick={cancel} />
        ) : (
          <IconButton icon="close" label="Close" onClick={close} />
        )}
      </span>
      {isRunning && <progress aria-label="Searched" value={status.progress} />}
      {status?.error && <p class="error">{status.error}</p>}
    </div>
  );
}

function countOf({ count, state }: SearchStatus): string {
  const matches = `${count.toLocaleString()} ${count === 1 ? 'match' : 'matches'}`;
  return matches + { running: '…', cancelled: ', stopped', done: '' }[state];
}
