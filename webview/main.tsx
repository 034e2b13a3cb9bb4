import './styles/page.css';
import './styles/tree.css';
import './styles/search.css';
import './styles/panel.css';
import './styles/compare.css';
import './styles/numbers.css';
import { render, type VNode } from 'preact';
import { CompareBar } from './compare/compare-bar';
import { Button, Icon } from './controls';
import { explorer } from './explorer-model';
import { host } from './host';
import { Overlays } from './overlays';
import { Panel } from './panel/panel';
import { SearchBar } from './search-bar';
import { FocusBar, Notices, Toolbar } from './toolbar';
import { TreeView } from './tree/tree-view';
import { renderWith } from './view-state';

function Page(): VNode | null {
  const { status, failure, overlay, tree } = explorer;
  if (failure) return <Failure message={failure} />;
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

function Failure({ message }: { message: string }): VNode {
  return (
    <div class="failure">
      <Icon name="error" />
      <p role="alert">{message}</p>
      <Button isSecondary onClick={() => void host.openWithOtherEditor()}>
        Open With…
      </Button>
    </div>
  );
}

const root = document.body.appendChild(document.createElement('main'));
renderWith(() => render(<Page />, root));
void explorer.follow();
