// The bars above the tree, which say why it may be less than the whole truth.
import type { ComponentChildren, VNode } from 'preact';
import type { Status } from '../src/model/protocol';
import { noticesOf } from '../src/model/run-notices';
import { Icon } from './controls';
import { explorer } from './explorer-model';
import { host } from './host';

function Notice({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="notice">
      <Icon name="warning" />
      <span>{children}</span>
    </p>
  );
}

export function Notices({ status }: { status: Status }): VNode {
  const { notes } = status;
  const notices = [
    status.isDeleted && 'The file has been deleted. This is what it held.',
    status.wasReplaced && 'The file has been replaced. This is the new one.',
    status.damage && `The file is damaged: ${status.damage}. What can be read is shown.`,
    ...noticesOf(status.run, status.isRunning),
  ];
  return (
    <div class="notices" role="status">
      {notices.filter(Boolean).map((notice) => (
        <Notice>{notice}</Notice>
      ))}
      {notes?.texts.map((text, i) => (
        <Notice>
          {text}{' '}
          {notes.script && i === 0 && (
            <button onClick={() => void host.runAnotherWay()}>Run Another Way…</button>
          )}
        </Notice>
      ))}
      {explorer.bug && (
        <Notice>
          {explorer.bug} What is shown may be incomplete.{' '}
          <button onClick={() => void host.showLog()}>Show Log</button>
        </Notice>
      )}
    </div>
  );
}
