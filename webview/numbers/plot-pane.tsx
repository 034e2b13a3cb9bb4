import type { VNode } from 'preact';
import type { Curve } from '../../src/common/model/numbers';
import { plural } from '../../src/common/model/text';
import { formatPath } from '../../src/common/model/value';
import { IconButton } from '../controls';
import { explorer } from '../explorer-model';
import { host } from '../host/host';
import { useReply } from '../use-reply';
import { update, view } from '../view-state';
import { Chart } from './chart';

const SCALES = [
  { title: 'Linear', isLogScale: false },
  { title: 'Log', isLogScale: true },
];

/** Such as `102 values (899 writes not kept)`. */
function countText({ count, skippedWrites }: Curve): string {
  const values = `${count.toLocaleString()} values`;
  return skippedWrites ? `${values} (${plural(skippedWrites, 'write')} not kept)` : values;
}

export function PlotPane(): VNode {
  const plotted = view.plotted!;
  const { subject, paths } = plotted;
  const { status } = explorer;
  const plot = useReply(() => host.plot(subject), [subject, status?.version, status?.generation]);
  const names = paths.map((path) => (subject.name || 'log') + formatPath(path));
  const chosen = paths.findIndex((path) => formatPath(path) === formatPath(subject.path));
  const choose = (index: number): void =>
    update({ plotted: { paths, subject: { ...subject, path: paths[index]! } } });
  const [own, old] = plot?.curves ?? [];
  return (
    <div class="pane plot" role="region" aria-label="Plot">
      <div class="pane-bar">
        {paths.length > 1 ? (
          <select
            aria-label="Number"
            onChange={(event) => choose(event.currentTarget.selectedIndex)}
          >
            {names.map((name, i) => (
              <option selected={i === chosen}>{name}</option>
            ))}
          </select>
        ) : (
          <strong>{names[0]}</strong>
        )}
        <span class="run">
          {own && <span class="curve-0">{old ? 'this run' : countText(own)}</span>}
          {old && <span class="curve-1">{status?.comparison?.name}</span>}
        </span>
        {SCALES.map(({ title, isLogScale }) => (
          <button
            class="tab"
            aria-pressed={view.isLogScale === isLogScale}
            onClick={() => update({ isLogScale })}
          >
            {title}
          </button>
        ))}
        <IconButton
          icon="close"
          label="Close the Plot"
          onClick={() => update({ panel: 'details' })}
        />
      </div>
      <Chart curves={plot?.curves ?? []} />
      {plot && plot.progress < 1 && <progress aria-label="Read" value={plot.progress} />}
    </div>
  );
}
