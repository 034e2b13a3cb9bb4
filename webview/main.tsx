import './explorer.css';
import { render, type VNode } from 'preact';
import { messageOf } from '../src/model/input-error';
import type { RunInfo } from '../src/model/trace';
import { Button, Icon, IconButton } from './controls';
import { host } from './host';
import { TreeModel } from './tree-model';
import { TreeView } from './tree-view';

const root = document.body.appendChild(document.createElement('main'));

function Explorer({ run, tree }: { run: RunInfo; tree: TreeModel }): VNode {
  const started = run.startedAt && new Date(run.startedAt).toLocaleString();
  const ending = run.exitCode ? `exit code ${run.exitCode}` : undefined;
  return (
    <>
      <header>
        <span class="run" title={run.command}>
          {[run.name ?? run.format, started, ending].filter(Boolean).join(' · ')}
        </span>
        <IconButton icon="refresh" label="Reload" onClick={reload} />
      </header>
      {[...run.notices, tree.error].filter(Boolean).map((notice) => (
        <p class="notice" role="status">
          <Icon name="warning" /> {notice}
        </p>
      ))}
      {tree.isLoaded && tree.total === 0 && <p class="empty">This trace has no entries.</p>}
      <TreeView tree={tree} />
    </>
  );
}

function Failure({ message }: { message: string }): VNode {
  return (
    <div class="failure">
      <Icon name="error" />
      <p role="alert">{message}</p>
      <div>
        <Button onClick={reload}>Try Again</Button>
        <Button isSecondary onClick={() => void host.openWithOtherEditor()}>
          Open With…
        </Button>
      </div>
    </div>
  );
}

async function open(): Promise<void> {
  try {
    const run = await host.open();
    const tree = new TreeModel();
    tree.onChange = () => render(<Explorer run={run} tree={tree} />, root);
    tree.onChange();
  } catch (error) {
    render(<Failure message={messageOf(error)} />, root);
  }
}

function reload(): void {
  void host.reload().then(open);
}

void open();
