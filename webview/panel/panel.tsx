import type { TargetedPointerEvent, VNode } from 'preact';
import { FlamePane } from '../flame/flame-pane';
import { PlotPane } from '../numbers/plot-pane';
import { update, view } from '../view-state';
import { DetailsPane } from './details-pane';

function resizeTo(share: number): void {
  update({ panelSize: Math.min(0.85, Math.max(0.12, share)) });
}

function drag(event: TargetedPointerEvent<HTMLDivElement>): void {
  if (event.currentTarget.hasPointerCapture(event.pointerId))
    resizeTo(1 - event.clientY / innerHeight);
}

export function Panel(): VNode | null {
  if (!view.panel) return null;
  const Pane = { details: DetailsPane, flame: FlamePane, plot: PlotPane }[view.panel];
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
        onKeyDown={({ key }) =>
          resizeTo(view.panelSize + ({ ArrowUp: 0.05, ArrowDown: -0.05 }[key] ?? 0))
        }
      />
      <Pane />
    </section>
  );
}
