import './styles/page.css';
import './styles/tree.css';
import './styles/search.css';
import './styles/panel.css';
import './styles/lists.css';
import './styles/compare.css';
import './styles/numbers.css';
import { render, type VNode } from 'preact';
import { CompareBar } from './compare/compare-bar';
import { explorer } from './explorer-model';
import { Failure } from './failure';
import { connectToHost } from './host/host';
import type { Transport } from './host/transport';
import { Notices } from './notices';
import { Overlays } from './overlays/overlays';
import { Panel } from './panel/panel';
import { SearchBar } from './search/search-bar';
import { FocusBar, Toolbar } from './toolbar';
import { TreeView } from './tree/tree-view';
import { startView } from './view-state';

function Page(): VNode | null {
  const { status, failure, overlay, tree } = explorer;
  if (failure) return <Failure {...failure} />;
  if (!status) return null;
  const note = tree.isSlow ? 'Working…' : tree.note;
  return (
    <>
      <Toolbar status={status} />
      <Notices status={status} />
      <CompareBar status={status.comparison} />
      <SearchBar searches={status.searches} />
      <FocusBar />
      <TreeView />
      <p class="note" aria-live="polite">
        {note && <span>{note}</span>}
      </p>
      <Panel />
      {overlay && <Overlays overlay={overlay} />}
    </>
  );
}

/** Draws the explorer into the document's body, and keeps it up to date from then on. */
export function startExplorer(transport: Transport): void {
  connectToHost(transport, { wake: () => explorer.pollNow() });
  addEventListener('error', ({ error }) => {
    // The browser's own warnings, such as a ResizeObserver's, come with no error.
    if (error) explorer.noteBug(error);
  });
  addEventListener('unhandledrejection', ({ reason }) => explorer.noteBug(reason));

  const root = document.body.appendChild(document.createElement('main'));
  startView(transport, () => render(<Page />, root));
  void explorer.keepPolling();
}
