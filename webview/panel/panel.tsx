import type { TargetedPointerEvent, VNode } from 'preact';
import { clamp } from '../clamp';
import { FlamePane } from '../flame/flame-pane';
import { ObjectPane } from '../lists/object-pane';
import { OutputPane } from '../lists/output-pane';
import { PlotPane } from '../numbers/plot-pane';
import { update, view } from '../view-state';
import { DetailsPane } from './details-pane';

// The panel's size is a share of the page's height.
const MIN_SIZE = 0.12;
const MAX_SIZE = 0.85;
const SIZE_STEPS: Record<string, number> = { ArrowUp: 0.05, ArrowDown: -0.05 };

const PANES = {
  details: DetailsPane,
  flame: FlamePane,
  plot: PlotPane,
  output: OutputPane,
  object: ObjectPane,
};

function resizeTo(share: number): void {
  update({ panelSize: clamp(share, MIN_SIZE, MAX_SIZE) });
}

function drag(event: TargetedPointerEvent<HTMLDivElement>): void {
  if (event.currentTarget.hasPointerCapture(event.pointerId))
    resizeTo(1 - event.clientY / innerHeight);
}

/** The resizable area under the tree. It shows the details, the flame graph, a plot or a list. */
export function Panel(): VNode | null {
  if (!view.panel) return null;
  const Pane = PANES[view.panel];
  return (
    <section class="panel" style={{ height: `${100 * view.panelSize}%` }}>
      <div
        class="sash"
        role="separator"
        aria-label="Panel height"
        aria-valuenow={Math.round(100 * view.panelSize)}
        tabIndex={0}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={drag}
        onKeyDown={({ key }) => resizeTo(view.panelSize + (SIZE_STEPS[key] ?? 0))}
      />
      <Pane />
    </section>
  );
}
