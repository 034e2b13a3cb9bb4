import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { MAX_COUNTED_DIFFERENCES, type ComparisonStatus } from '../../src/common/model/protocol';
import { COMMANDS } from '../commands';
import { focusTree, IconButton } from '../controls';
import { explorer } from '../explorer-model';
import { CommandButton } from '../toolbar';
import { view } from '../view-state';

/** The bar above the tree while two runs are compared. */
export function CompareBar({ status }: { status: ComparisonStatus | undefined }): VNode | null {
  const { comparison } = view;
  const [typed, setTyped] = useState<string>();
  if (!status || !comparison) return null;
  const { ignore, pins } = comparison;
  const close = (): void => {
    focusTree();
    setTyped(undefined);
    explorer.compare(null);
  };
  return (
    <section class="search comparison" role="group" aria-label="Comparison">
      <span class="query">
        <span class="run" title={status.name}>
          Since {status.name}
        </span>
        <input
          aria-label="Ignore"
          placeholder="Ignore"
          title='A regular expression. What it matches in "name = value" does not count.'
          value={typed ?? ignore}
          onInput={(event) => setTyped(event.currentTarget.value)}
          onChange={(event) =>
            explorer.compare({ ...comparison, ignore: event.currentTarget.value })
          }
          onKeyDown={({ key }) => {
            if (key === 'Enter' || key === 'Escape') focusTree();
          }}
        />
      </span>
      <span class="outcome">
        <span class="count" aria-live="polite">
          {!status.error && countOf(status)}
        </span>
        <CommandButton command={COMMANDS.firstDivergence} icon="milestone" />
        <CommandButton command={COMMANDS.previousDifference} icon="arrow-up" />
        <CommandButton command={COMMANDS.nextDifference} icon="arrow-down" />
        <CommandButton command={COMMANDS.pin} icon="pin" />
        {pins.length > 0 && (
          <IconButton
            icon="pinned-dirty"
            label={`Remove the Pins (${pins.length})`}
            onClick={() => explorer.compare({ ...comparison, pins: [] })}
          />
        )}
        <IconButton icon="close" label="End the Comparison" onClick={close} />
      </span>
      {status.state === 'reading' && <progress aria-label="Compared" value={status.progress} />}
      {status.notes?.map((note) => (
        <p class="remark">{note}</p>
      ))}
      {status.error && <p class="error">{status.error}</p>}
    </section>
  );
}

function countOf({ count, state }: ComparisonStatus): string {
  if (state === 'reading') return 'Comparing…';
  if (count > MAX_COUNTED_DIFFERENCES)
    return `over ${MAX_COUNTED_DIFFERENCES.toLocaleString()} differences`;
  const text = `${count.toLocaleString()} ${count === 1 ? 'difference' : 'differences'}`;
  return state === 'done' ? text : `${text}…`;
}
