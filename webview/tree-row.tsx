import type { VNode } from 'preact';
import { formatDuration } from '../src/model/duration';
import type { Row } from '../src/model/protocol';
import { Icon } from './controls';

const INDENT_CSS_PX = 14;

interface Props {
  id: string;
  row: Row;
  indent: number;
  isSelected: boolean;
  onClick: () => void;
  onDoubleClick: () => void;
  onToggle: () => void;
}

export function TreeRow({ id, row, indent, isSelected, ...on }: Props): VNode {
  const { isExpanded, elapsedNs } = row;
  const toggle = (event: Event): void => {
    event.stopPropagation();
    on.onToggle();
  };
  return (
    <div
      id={id}
      class={`row ${row.role} ${row.outcome ?? ''}`}
      role="treeitem"
      aria-label={labelOf(row)}
      aria-level={row.depth + 1}
      aria-posinset={row.position + 1}
      aria-setsize={row.siblings}
      aria-expanded={isExpanded}
      aria-selected={isSelected}
      onClick={on.onClick}
      onDblClick={on.onDoubleClick}
    >
      <span class="indent" style={{ width: `${indent * INDENT_CSS_PX}px` }} />
      {isExpanded === undefined ? (
        <span class="twistie" />
      ) : (
        <span class="twistie" onClick={toggle} onDblClick={(event) => event.stopPropagation()}>
          <Icon name={isExpanded ? 'chevron-down' : 'chevron-right'} />
        </span>
      )}
      <span class="label" title={labelOf(row)}>
        {partsOf(row).map(([kind, text]) => (
          <span class={kind}>{text}</span>
        ))}
      </span>
      {row.role === 'scope' && <span class="place">{row.place?.replace(/^.*[\\/]/, '')}</span>}
      {row.role === 'scope' && (
        <span class="time">{elapsedNs === undefined ? '' : formatDuration(elapsedNs)}</span>
      )}
    </div>
  );
}

type Part = [kind: string, text: string];

function partsOf({ role, name, text, summary, outcome }: Row): Part[] {
  const value = (shown: string): Part => [`text ${valueKind(shown)}`, shown];
  if (role === 'exception') return [['error', `threw ${text}`]];
  if (role === 'result')
    return [['name', name === '=>' ? '' : name], ['sign', ' => '], value(text)];
  if (role === 'value')
    return name ? [['name', name], ['sign', ' = '], value(text)] : [value(text)];
  const header: Part[] = [['name', name]];
  if (outcome === 'threw') return [...header, ['error', summary ? ` threw ${summary}` : ' threw']];
  if (summary !== undefined) header.push(['sign', ' => '], value(summary));
  return outcome === 'unfinished' ? [...header, ['warning', ' unfinished']] : header;
}

function labelOf(row: Row): string {
  return partsOf(row)
    .map(([, text]) => text)
    .join('')
    .trim();
}

function valueKind(text: string): string {
  if (text.startsWith('"')) return 'string';
  if (/^(true|false|null|undefined)$/.test(text)) return 'boolean';
  return /^(-?[\d.]+(e[-+]?\d+)?n?|NaN|-?Infinity)$/.test(text) ? 'number' : '';
}
