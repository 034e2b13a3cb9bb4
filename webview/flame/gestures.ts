// What the pointer and the keys do to the flame graph.
import type { Bar, Flame } from '../../src/common/model/protocol';
import { clamp } from '../clamp';
import { IS_MAC, keyOf } from '../keys';
import { update, view } from '../view-state';
import { AXIS_CSS_PX, BAR_CSS_PX, clamped, nsAt, shifted, zoomed } from './viewport';
import type { TimeSpan, Viewport } from './viewport';

const ZOOM_PER_CSS_PX = 1.003;

export class Gestures {
  constructor(
    private readonly viewport: Viewport,
    private readonly flame: Flame,
  ) {}

  /** Events can come faster than the page is drawn, so this reads the state and not `viewport`. */
  private get span(): TimeSpan {
    return view.flameSpan ?? this.flame.extent;
  }

  wheel(event: WheelEvent): void {
    event.preventDefault();
    const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : BAR_CSS_PX;
    const dx = event.deltaX * scale;
    const dy = event.deltaY * scale;
    if (event.shiftKey) this.pan(0, dx + dy);
    else if (Math.abs(dx) > Math.abs(dy)) this.pan(dx, 0);
    else this.zoom(ZOOM_PER_CSS_PX ** dy, event.offsetX);
  }

  key(event: KeyboardEvent): void {
    const step = this.viewport.widthCssPx / 5;
    const action = {
      '+': () => this.zoom(0.5),
      '=': () => this.zoom(0.5),
      '-': () => this.zoom(2),
      '0': () => update({ flameSpan: null, flameTopRow: 0 }),
      ArrowLeft: () => this.pan(-step, 0),
      ArrowRight: () => this.pan(step, 0),
      ArrowUp: () => this.pan(0, -2 * BAR_CSS_PX),
      ArrowDown: () => this.pan(0, 2 * BAR_CSS_PX),
    }[keyOf(event, IS_MAC) ?? ''];
    if (!action) return;
    event.preventDefault();
    action();
  }

  pan(dxCssPx: number, dyCssPx: number): void {
    const rowsInView = (this.viewport.heightCssPx - AXIS_CSS_PX) / BAR_CSS_PX;
    const maxTopRow = Math.max(0, this.flame.laneRows.at(-1)! - rowsInView);
    update({ flameTopRow: clamp(view.flameTopRow + dyCssPx / BAR_CSS_PX, 0, maxTopRow) });
    this.show(shifted(this.span, dxCssPx / this.viewport.widthCssPx));
  }

  zoomTo({ fromNs, toNs }: Bar): void {
    this.show(zoomed([fromNs, toNs + 1], (fromNs + toNs) / 2, 1.1));
  }

  /** Pans until the scope starts a quarter of the way in, unless some of it is already in view. */
  bringIntoView(startNs: number, elapsedNs = Infinity): void {
    const [fromNs, toNs] = this.span;
    if (startNs <= toNs && startNs + elapsedNs >= fromNs) return;
    const widthNs = toNs - fromNs;
    this.show([startNs - widthNs / 4, startNs + (3 * widthNs) / 4]);
  }

  /** `share` is a point in the whole trace, from 0 at its start to 1 at its end. */
  centreOn(share: number): void {
    const [startNs, endNs] = this.flame.extent;
    const [fromNs, toNs] = this.span;
    const centreNs = startNs + share * (endNs - startNs);
    const widthNs = toNs - fromNs;
    this.show([centreNs - widthNs / 2, centreNs + widthNs / 2]);
  }

  private zoom(factor: number, xCssPx = this.viewport.widthCssPx / 2): void {
    const { span } = this;
    this.show(zoomed(span, nsAt({ ...this.viewport, span }, xCssPx), factor));
  }

  private show(span: TimeSpan): void {
    update({ flameSpan: clamped(span, this.flame.extent) });
  }
}
