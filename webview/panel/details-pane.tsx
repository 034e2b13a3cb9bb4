import type { VNode } from 'preact';
import type { DetailsPart, NamedObject } from '../../src/common/model/protocol';
import type { Grid } from '../../src/common/model/trace';
import { COMMANDS } from '../commands';
import { changeSegments, valueKind } from '../text/segments';
import { explorer } from '../explorer-model';
import { host } from '../host/host';
import { listObject } from '../lists/appearances';
import { HeatMaps } from '../numbers/heat-map';
import { OriginBlock } from '../numbers/origin-block';
import { CommandButton } from '../toolbar';
import { useReply } from '../use-reply';
import { view } from '../view-state';
import { DetailsValue } from './details-value';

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
        {details?.isOverBudget && <BudgetNote />}
        {details && <ObjectLinks objects={details.objects} />}
        {details?.origin && <OriginBlock origin={details.origin} />}
        {details?.parts.map((part) => (
          <Changes part={part} />
        ))}
        {details && <HeatMaps maps={details.heatMaps} />}
        {details?.grid ? (
          <GridTable grid={details.grid} />
        ) : (
          details?.parts.map((part, i) => (
            <DetailsValue
              key={`${i} ${part.list} ${part.role} ${details.parts.length === 1}`}
              part={part}
              isAlone={details.parts.length === 1}
            />
          ))
        )}
        {details?.note && <p class="leaf remark">{details.note}</p>}
      </div>
    </div>
  );
}

function BudgetNote(): VNode {
  return (
    <p class="leaf remark">
      The parts that read “over budget” were not recorded, because this place in the code had
      already recorded many large values. To keep them, put <code>"valueBudget": 0</code> in
      typetrace.config.json and run again.
    </p>
  );
}

function ObjectLinks({ objects }: { objects: NamedObject[] }): VNode | null {
  if (objects.length === 0) return null;
  return (
    <div class="leaf object-links" role="group" aria-label="Find the same object">
      <span class="sign">Find the same object:</span>
      {objects.map((object) => (
        <button class="link line" onClick={() => listObject(object)}>
          {object.name}
        </button>
      ))}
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
