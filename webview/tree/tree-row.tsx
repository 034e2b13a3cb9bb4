import type { VNode } from 'preact';
import { formatDuration, formatTimestamp } from '../../src/common/model/duration';
import type { Change } from '../../src/common/model/entry';
import { type Row } from '../../src/common/model/protocol';
import { COMMANDS } from '../commands';
import { slotsIn } from '../search/search-slots';
import { Icon } from '../controls';
import { explorer } from '../explorer-model';
import { host } from '../host/host';
import { EntryIcon, EntryLabel, meaningOf, Place } from '../text/entry-label';
import { plainText } from '../text/entry-phrases';
import { view } from '../view-state';
import { phrasesOfRow } from './row-text';

export const INDENT_CSS_PX = 14;

const { tree } = explorer;

/** In a comparison, the sign in a row's margin and what it means. */
const CHANGES: Record<Change['kind'], { sign: string; meaning: string }> = {
  holds: { sign: '', meaning: 'leads to a difference' },
  changed: { sign: '~', meaning: 'changed' },
  inserted: { sign: '+', meaning: 'only in this run' },
  deleted: { sign: '−', meaning: 'only in the old run' },
};

const SAME_OBJECT = 'the same object as the selected one';

/** An icon on a folded scope, for something under it that the user should not miss. */
interface Alert {
  severity: 'error' | 'warning';
  text: string;
  icon: string;
}

interface TreeRowProps {
  row: Row;
  /** In levels. It can be fractional. */
  indent: number;
  /** A sticky row repeats one that is scrolled out, so screen readers are not told of it. */
  isSticky?: boolean;
}

export function TreeRow({ row, indent, isSticky }: TreeRowProps): VNode {
  const { index, isExpanded } = row;
  const isScope = row.role === 'scope';
  // An unfolded scope has its inputs in its next rows, if those are in view.
  const showsInputs = !isExpanded || isSticky || view.options.compact;
  const phrases = phrasesOfRow(showsInputs ? row : { ...row, inputs: undefined });
  const isSameObject = isSameObjectAsSelected(row);
  const alerts = alertsOf(row);
  const change = row.resultChange?.kind === 'changed' ? 'changed' : row.change?.kind;
  const accessibility = {
    id: `row-${index}`,
    role: 'treeitem' as const,
    'aria-label': plainText(phrases),
    'aria-description': [
      meaningOf(row),
      ...(isSameObject ? [SAME_OBJECT] : []),
      ...slotsIn(row.matches).map((slot) => `matches search ${slot + 1}`),
      ...slotsIn(row.paths).map((slot) => `leads to search ${slot + 1}`),
      ...alerts.map(({ text }) => text),
      ...(change ? [CHANGES[change].meaning] : []),
    ]
      .filter(Boolean)
      .join(', '),
    'aria-level': row.depth + 1,
    'aria-posinset': row.position + 1,
    'aria-setsize': row.siblings,
    'aria-expanded': isExpanded,
    'aria-selected': index === view.cursor.selected,
  };
  const open = (takeFocus: boolean): void => {
    tree.select(index);
    void host.showSource(index, takeFocus);
  };
  const toggle = (event: Event): void => {
    event.stopPropagation();
    tree.select(index);
    // A double click has already sent two clicks. It is caught only to keep it from the row.
    if (event.type === 'click') COMMANDS.toggle.run();
  };
  const openMenu = (event: MouseEvent): void => {
    event.preventDefault();
    tree.select(index);
    explorer.showOverlay('menu', event);
  };
  const [matchingSlot] = slotsIn(row.matches);
  return (
    <div
      class={`row ${row.role} ${change ?? ''}`}
      {...(!isSticky && accessibility)}
      onClick={() => open(false)}
      onDblClick={() => open(true)}
      onContextMenu={openMenu}
    >
      <span class="marks">
        {slotsIn(row.paths | row.matches).map((slot) => (
          <i class={`colour-${slot}`} />
        ))}
      </span>
      {view.comparison && (
        <span class="change" title={change && CHANGES[change].meaning}>
          {change && CHANGES[change].sign}
        </span>
      )}
      <span class="indent" style={{ width: `${indent * INDENT_CSS_PX}px` }} />
      {isExpanded === undefined ? (
        <span class="twistie" />
      ) : (
        <span class="twistie" onClick={toggle} onDblClick={toggle}>
          <Icon name={isExpanded ? 'chevron-down' : 'chevron-right'} />
        </span>
      )}
      {view.showsIds && isScope && change !== 'deleted' && <span class="id">#{row.scope}</span>}
      <EntryIcon entry={row} />
      <EntryLabel phrases={phrases} matchingSlot={matchingSlot} />
      {isSameObject && (
        <span class="same-object" title={SAME_OBJECT}>
          same object
        </span>
      )}
      {alerts.map(({ severity, text, icon }) => (
        <span class={`alert ${severity}`}>
          <Icon name={icon} label={text} />
        </span>
      ))}
      {isScope && <Place source={row.source} />}
      {view.showsStart && (
        <span class="time">{row.startNs !== undefined && `@${formatTimestamp(row.startNs)}`}</span>
      )}
      {view.showsElapsed && (isScope || view.showsStart) && (
        <span class="time">{row.elapsedNs !== undefined && formatDuration(row.elapsedNs)}</span>
      )}
    </div>
  );
}

/** An unfolded scope needs none, and neither does one whose own row says that it went wrong. */
function alertsOf(row: Row): Alert[] {
  if (row.isExpanded || row.outcome !== 'returned') return [];
  const alerts: Alert[] = [];
  if (row.holdsException)
    alerts.push({ severity: 'error', text: 'holds an exception', icon: 'zap' });
  if (row.holdsUnfinished) {
    alerts.push({ severity: 'warning', text: 'holds an unfinished scope', icon: 'circle-large' });
  }
  return alerts;
}

function isSameObjectAsSelected({ index, identity }: Row): boolean {
  const isOther = identity !== undefined && index !== view.cursor.selected;
  return isOther && identity === tree.selectedRow?.identity;
}
