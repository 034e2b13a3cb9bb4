// The pieces from which the tree, the lists and the details pane draw an entry.
import type { VNode } from 'preact';
import type { OutputLevel, Row, ShownEntry } from '../../src/common/model/protocol';
import { Icon } from '../controls';
import { plainText, type Phrase } from './entry-phrases';
import type { Segment } from './segments';

/** Each has a shape of its own, since colour alone is lost in high contrast and on some readers. */
const SYMBOLS: Partial<Record<ShownEntry['role'] | OutputLevel, [icon: string, meaning: string]>> =
  {
    write: ['edit', 'write'],
    mutation: ['replace', 'changed by the call'],
    uncaught: ['zap', 'uncaught error'],
    log: ['terminal', 'output'],
    debug: ['bug', 'debug output'],
    info: ['info', 'info output'],
    warning: ['warning', 'warning output'],
    error: ['error', 'error output'],
  };

/** What the entry's icon says, in words for a screen reader. */
export function meaningOf({ role, level }: ShownEntry): string | undefined {
  return SYMBOLS[level ?? role]?.[1];
}

export function EntryIcon({ entry: { role, level } }: { entry: ShownEntry }): VNode | null {
  const [icon, meaning] = SYMBOLS[level ?? role] ?? [];
  if (!icon) return null;
  return (
    <span class={`entry-icon ${level ?? role}`} title={meaning}>
      <Icon name={icon} />
    </span>
  );
}

export function Segments({ segments }: { segments: Segment[] }): VNode {
  return (
    <>
      {segments.map(([kind, text]) => (
        <span class={kind}>{text}</span>
      ))}
    </>
  );
}

interface EntryLabelProps {
  phrases: Phrase[];
  /** The search whose colour the text gets. */
  matchingSlot?: number;
}

/** One line of text, which takes the rest of its row. */
export function EntryLabel({ phrases, matchingSlot }: EntryLabelProps): VNode {
  const match = matchingSlot === undefined ? '' : `match colour-${matchingSlot}`;
  return (
    <span class="label" title={plainText(phrases)}>
      <span class={`phrases ${match}`}>
        {phrases.map((phrase) => (
          <span>
            <Segments segments={phrase} />
          </span>
        ))}
      </span>
    </span>
  );
}

export function Place({ source }: { source: Row['source'] }): VNode {
  return (
    <span class="place" title={source && `${source.path}:${source.line}`}>
      {source && `${source.path.replace(/^.*[\\/]/, '')}:${source.line}`}
    </span>
  );
}
