// The warnings above the tree. They say why the trace may be incomplete or out of date.
import type { ComponentChildren, VNode } from 'preact';
import type { Status } from '../src/common/model/protocol';
import { noticesOf } from '../src/common/model/run-notices';
import { Icon, IconButton } from './controls';
import { explorer } from './explorer-model';
import { host } from './host/host';
import { update, view } from './view-state';

function Notice({
  children,
  onClose,
}: {
  children: ComponentChildren;
  onClose?: () => void;
}): VNode {
  return (
    <p class="notice">
      <Icon name="warning" />
      <span class="text">{children}</span>
      {onClose && <IconButton icon="close" label="Close This Note" onClick={onClose} />}
    </p>
  );
}

/** Shows the names that a note has in backticks as code. */
function withCode(text: string): ComponentChildren {
  return text.split(/`([^`]+)`/).map((part, i) => (i % 2 ? <code>{part}</code> : part));
}

/** Brings back the notes that were closed, if this run has any of them. */
export function ClosedNotesButton({ status }: { status: Status }): VNode | null {
  if (!status.notes?.texts.some((text) => view.closedNotes.includes(text))) return null;
  return (
    <IconButton
      icon="warning"
      label="Show the Notes on This Run"
      onClick={() => update({ closedNotes: [] })}
    />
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
      {notes?.texts
        .filter((text) => !view.closedNotes.includes(text))
        .map((text, i) => (
          <Notice onClose={() => update({ closedNotes: [...view.closedNotes, text] })}>
            {withCode(text)}{' '}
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
