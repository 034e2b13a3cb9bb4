import type { VNode } from 'preact';
import { isBug } from '../src/common/model/bugs';
import { codeOf, NOT_A_TRACE } from '../src/common/model/input-error';
import { Button, Icon } from './controls';
import { host } from './host/host';

/** Shown in place of the tree when the file cannot be opened. */
export function Failure({ error, message }: { error: unknown; message: string }): VNode {
  const isOtherKind = codeOf(error) === NOT_A_TRACE;
  return (
    <div class="failure">
      <Icon name={isOtherKind ? 'info' : 'error'} />
      <p role="alert">{message}</p>
      {isBug(error) ? (
        <Button onClick={() => void host.showLog()}>Show Log</Button>
      ) : (
        <Button isSecondary={!isOtherKind} onClick={() => void host.openInOwnEditor()}>
          Reopen in Its Own Editor
        </Button>
      )}
      <Button isSecondary onClick={() => void host.openWithOtherEditor()}>
        Open With…
      </Button>
    </div>
  );
}
