import type { VNode } from 'preact';
import { formatDuration, formatTimestamp } from '../../src/common/model/duration';
import { SEARCH_SLOTS, type Row, type SearchMask } from '../../src/common/model/protocol';
import { COMMANDS } from '../commands';
import { changeSpans, type Span } from '../text/segments';
import { Icon } from '../controls';
import { explorer } from '../explorer-model';
import { host } from '../host/host';
import { view } from '../view-state';

export const INDENT_CSS_PX = 14;

const { tree } = explorer;

/** The sign in the margin, and what it means. */
const CHANGES = {
  holds: ['', 'leads to a difference'],
  changed: ['~', 'changed'],
  inserted: ['+', 'only in this run'],
  deleted: ['−', 'only in the old run'],
};

/** A sticky row repeats one that is scrolled out, so assistive tools are not told of it. */
export function TreeRow({
  row,
  indent,
  isSticky,
}: {
  row: Row;
  indent: number;
  isSticky?: boolean;
}): VNode {
  const { index, isExpanded } = row;
  const isScope = row.role === 'scope';
  const parts = partsOf(row);
  const label = parts
    .map(([, text]) => text)
    .join('')
    .trim();
  const alerts = isExpanded || row.outcome !== 'returned' ? [] : alertsOf(row);
  const change = row.resultChange?.kind === 'changed' ? 'changed' : row.change?.kind;
  const semantics = {
    id: `row-${index}`,
    role: 'treeitem' as const,
    'aria-label': label,
    'aria-description': [
      ...searchesIn(row.matches).map((slot) => `matches search ${slot + 1}`),
      ...searchesIn(row.paths).map((slot) => `leads to search ${slot + 1}`),
      ...alerts.map(([, text]) => text),
      ...(change ? [CHANGES[change][1]] : []),
    ].join(', '),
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
    if (event.type === 'click') COMMANDS.toggle.run();
  };
  const openMenu = (event: MouseEvent): void => {
    event.preventDefault();
    tree.select(index);
    explorer.show('menu', event);
  };
  const [colour] = searchesIn(row.matches);
  return (
    <div
      class={`row ${row.role} ${change ?? ''}`}
      {...(!isSticky && semantics)}
      onClick={() => open(false)}
      onDblClick={() => open(true)}
      onContextMenu={openMenu}
    >
      <span class="marks">
        {searchesIn(row.paths | row.matches).map((slot) => (
          <i class={`colour-${slot}`} />
        ))}
      </span>
      {view.comparison && (
        <span class="change" title={change && CHANGES[change][1]}>
          {change && CHANGES[change][0]}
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
      <span class="label" title={label}>
        <span class={colour === undefined ? '' : `match colour-${colour}`}>
          {parts.map(([kind, text]) => (
            <span class={kind}>{text}</span>
          ))}
        </span>
      </span>
      {alerts.map(([kind, text, icon]) => (
        <span class={`alert ${kind}`}>
          <Icon name={icon} label={text} />
        </span>
      ))}
      {isScope && (
        <span class="place" title={row.source && `${row.source.path}:${row.source.line}`}>
          {row.source && `${fileNameOf(row.source.path)}:${row.source.line}`}
        </span>
      )}
      {view.showsStart && (
        <span class="time">{row.startNs !== undefined && `@${formatTimestamp(row.startNs)}`}</span>
      )}
      {view.showsElapsed && (isScope || view.showsStart) && (
        <span class="time">{row.elapsedNs !== undefined && formatDuration(row.elapsedNs)}</span>
      )}
    </div>
  );
}

export function searchesIn(mask: SearchMask): number[] {
  return [...Array(SEARCH_SLOTS).keys()].filter((slot) => mask & (1 << slot));
}

function alertsOf(row: Row): [kind: string, text: string, icon: string][] {
  const alerts: ReturnType<typeof alertsOf> = [];
  if (row.holdsException) alerts.push(['error', 'holds an exception', 'zap']);
  if (row.holdsUnfinished) alerts.push(['warning', 'holds an unfinished scope', 'circle-large']);
  return alerts;
}

function partsOf({ role, name, text, summary, outcome, change, resultChange }: Row): Span[] {
  const changed = changeSpans(change);
  const value: Span[] = changed ?? [[valueKind(text), text]];
  if (role === 'damage') return [['warning', text]];
  if (role === 'exception') return [['error', 'threw '], ...(changed ?? [['error', text] as Span])];
  if (role === 'result') {
    return name === '' || name === '=>'
      ? [['sign', '=> '], ...value]
      : [['name', name], ['sign', ' => '], ...value];
  }
  if (role === 'value') return name ? [['name', name], ['sign', ' = '], ...value] : value;
  // Of a scope, either the name has changed or how it ended.
  const isRenamed = changed?.at(-1)?.[1] === name;
  const header: Span[] = isRenamed ? changed : [['name', name]];
  if (changed && !isRenamed) header.push(['sign', ' ('], ...changed, ['sign', ')']);
  if (outcome === 'threw') return [...header, ['error', summary ? ` threw ${summary}` : ' threw']];
  if (summary !== undefined) {
    header.push(
      ['sign', ' => '],
      ...(changeSpans(resultChange) ?? [[valueKind(summary), summary] as Span]),
    );
  }
  return outcome === 'unfinished' ? [...header, ['warning', ' unfinished']] : header;
}

export function valueKind(text: string): string {
  if (text.startsWith('"')) return 'string';
  if (/^(true|false|null|undefined)$/.test(text)) return 'boolean';
  return /^(-?[\d.]+(e[-+]?\d+)?n?|NaN|-?Infinity)$/.test(text) ? 'number' : '';
}

function fileNameOf(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}
