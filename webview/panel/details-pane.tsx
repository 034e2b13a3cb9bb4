import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ListId } from '../../src/common/model/ids';
import type { DetailsPart } from '../../src/common/model/protocol';
import type { Grid } from '../../src/common/model/trace';
import { COMMANDS } from '../commands';
import { changeSegments, valueKind } from '../text/segments';
import { Button, Icon } from '../controls';
import { explorer } from '../explorer-model';
import { host } from '../host/host';
import { HeatMaps } from '../numbers/heat-map';
import { OriginBlock } from '../numbers/origin-block';
import { CommandButton } from '../toolbar';
import { useReply } from '../use-reply';
import { view } from '../view-state';

export function DetailsPane(): VNode {
  const { tree } = explorer;
  const details = useReply(
    () => host.details(view.cursor.selected),
    [view.cursor.selected, tree.revision],
  );
  return (
    <div class="pane" role="region" aria-label="Details">
      <div class="pane-bar">
        <strong>{details?.title}</strong>
        <span class="run" title={details?.facts.join('\n')}>
          {details?.facts.join(' · ')}
        </span>
        <CommandButton command={COMMANDS.copy} icon="copy" />
        <CommandButton command={COMMANDS.copyLink} icon="link" />
      </div>
      <div class="details" tabIndex={0}>
        {details?.origin && <OriginBlock origin={details.origin} />}
        {details?.parts.map((part) => (
          <Changes part={part} />
        ))}
        {details && <HeatMaps maps={details.heatMaps} />}
        {details?.grid ? (
          <GridTable grid={details.grid} />
        ) : (
          details?.parts.map((part, i) => (
            <Value key={`${i} ${part.list}`} part={part} startsOpen={details.parts.length === 1} />
          ))
        )}
      </div>
    </div>
  );
}

/** In a comparison, lists the parts of a value that have changed, one on each line. */
function Changes({ part: { name, change } }: { part: DetailsPart }): VNode | null {
  if (change?.kind !== 'changed') return null;
  const lines = change.parts.map((part, i) => {
    const isLast = i === change.parts.length - 1;
    return changeSegments({ ...change, parts: [part], hasMore: change.hasMore && isLast })!;
  });
  return (
    <div class="changes">
      {lines.map((segments, i) => (
        <div class="leaf line">
          <span class="name">{name}</span>
          {name && !change.parts[i]!.path && <span class="sign">: </span>}
          {segments.map(([kind, text]) => (
            <span class={kind}>{text}</span>
          ))}
        </div>
      ))}
    </div>
  );
}

function Value({ part, startsOpen = false }: { part: DetailsPart; startsOpen?: boolean }): VNode {
  const [isOpen, setOpen] = useState(startsOpen);
  const line = (
    <span class={`line ${part.change?.kind ?? ''}`}>
      {part.name && <span class="name">{part.name}</span>}
      {part.name && <span class="sign"> = </span>}
      <span class={valueKind(part.text)}>{part.text}</span>
    </span>
  );
  if (part.list === undefined) return <div class="leaf">{line}</div>;
  return (
    <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
        {line}
      </summary>
      {isOpen && <Parts list={part.list} />}
    </details>
  );
}

/** The parts of an unfolded value, fetched a page at a time. */
function Parts({ list }: { list: ListId }): VNode {
  const [{ parts, total }, setLoaded] = useState({ parts: [] as DetailsPart[], total: 0 });
  const loadMore = (): void => {
    void host
      .parts(list, parts.length)
      .then((more) => setLoaded({ ...more, parts: [...parts, ...more.parts] }));
  };
  useEffect(loadMore, [list]);
  return (
    <div class="parts">
      {parts.map((part) => (
        <Value part={part} />
      ))}
      {parts.length < total && (
        <Button isSecondary onClick={loadMore}>
          Show More ({total - parts.length} left)
        </Button>
      )}
    </div>
  );
}

function GridTable({ grid: { columns, rows } }: { grid: Grid }): VNode {
  return (
    <table class="grid">
      <thead>
        <tr>
          {columns.map((name) => (
            <th>{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells) => (
          <tr>
            {cells.map((text) => (
              <td class={valueKind(text)}>{text}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
