import type { VNode } from 'preact';
import { formatDuration } from '../../src/common/model/duration';
import type { FlameOrder, FunctionColumn } from '../../src/common/model/protocol';
import { NO_TIMES, ONLY_STARTS } from '../../src/common/model/run-notices';
import { Icon, IconButton } from '../controls';
import { explorer } from '../explorer-model';
import { goToScope } from '../go-to';
import { host } from '../host/host';
import { useReply } from '../use-reply';
import { update, view } from '../view-state';
import { FlameGraph } from './flame-graph';

const ORDERS: [FlameOrder, string][] = [
  ['time', 'Time Order'],
  ['leftHeavy', 'Left Heavy'],
];
const COLUMNS: [FunctionColumn, string][] = [
  ['name', 'Function'],
  ['calls', 'Calls'],
  ['totalNs', 'Total'],
  ['selfNs', 'Self'],
];
const ZOOMED_TO_FIT = { flameSpan: null, flameTopRow: 0 };

export function FlamePane(): VNode {
  const { logTimes } = explorer.status!.run;
  if (logTimes === 'none') return <p class="empty">{NO_TIMES}</p>;
  const hint = logTimes === 'starts' ? ONLY_STARTS : 'Scroll to zoom, drag to pan';
  return (
    <div class="pane">
      <div class="pane-bar">
        {ORDERS.map(([order, title]) => (
          <button
            class="tab"
            aria-pressed={view.flameOrder === order}
            onClick={() => update({ flameOrder: order, ...ZOOMED_TO_FIT })}
          >
            {title}
          </button>
        ))}
        <span class="run hint" title={hint}>
          {hint}
        </span>
        <IconButton icon="screen-full" label="Zoom to Fit" onClick={() => update(ZOOMED_TO_FIT)} />
      </div>
      <div class="profile">
        <FlameGraph />
        <FunctionTable />
      </div>
    </div>
  );
}

function FunctionTable(): VNode {
  const { by, isDescending } = view.sort;
  const { status } = explorer;
  const rows = useReply(
    () => host.functions(by, isDescending),
    [by, isDescending, status?.version, status?.generation],
  );
  const sortBy = (column: FunctionColumn): void => {
    // A second click turns the order round. At first, names go from A and numbers from the largest.
    const descends = column === by ? !isDescending : column !== 'name';
    update({ sort: { by: column, isDescending: descends } });
  };
  const direction = isDescending ? 'descending' : 'ascending';
  return (
    <div class="functions">
      <table aria-label="Functions">
        <thead>
          <tr>
            {COLUMNS.map(([column, title]) => (
              <th aria-sort={column === by ? direction : undefined}>
                <button onClick={() => sortBy(column)}>
                  {title}
                  {column === by && <Icon name={isDescending ? 'chevron-down' : 'chevron-up'} />}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows?.map((row) => (
            <tr
              title={`${row.place}: go to the longest call`}
              onClick={() => goToScope(row.longestCall)}
            >
              <td>
                <button>{row.name}</button>
              </td>
              <td>{row.calls.toLocaleString()}</td>
              <td>{formatDuration(row.totalNs)}</td>
              <td>{formatDuration(row.selfNs)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
