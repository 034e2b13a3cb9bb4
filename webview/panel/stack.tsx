import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { frameText } from '../../src/common/model/entry-text';
import { hasSourceFile } from '../../src/common/model/stack-frames';
import { showControls } from '../../src/common/model/text';
import type { StackFrame } from '../../src/common/model/value';
import { Icon } from '../controls';
import { host } from '../host/host';

/** An error's stack. Each frame that has a file is a link to its source. */
export function Stack({
  frames,
  startsOpen,
}: {
  frames: StackFrame[];
  startsOpen: boolean;
}): VNode {
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <details class="parts" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary class="sign">
        <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
        Stack
      </summary>
      <ol class="frames" aria-label="Stack">
        {isOpen && frames.map((frame) => <Frame frame={frame} />)}
      </ol>
    </details>
  );
}

function Frame({ frame }: { frame: StackFrame }): VNode {
  const text = showControls(frameText(frame));
  return (
    <li class="leaf line sign">
      {hasSourceFile(frame) ? (
        <button class="link" onClick={() => void host.showFrame(frame)}>
          {text}
        </button>
      ) : (
        text
      )}
    </li>
  );
}
