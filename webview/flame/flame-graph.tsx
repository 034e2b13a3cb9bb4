import type { TargetedPointerEvent, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatDuration } from '../../src/common/model/duration';
import type { Bar, Flame } from '../../src/common/model/protocol';
import { explorer } from '../explorer-model';
import { goToScope } from '../go-to';
import { host } from '../host/host';
import { useReply } from '../use-reply';
import { useSize } from '../use-size';
import { view } from '../view-state';
import { Gestures } from './gestures';
import { paintFlame, paintMinimap } from './paint';
import { BAR_CSS_PX, barAt, zoomed, type Viewport } from './viewport';

const MINIMAP = { heightCssPx: 28, rows: 40 };
const SPARE_ROWS = 10;
/** More is fetched than is in view, so that a pan or a zoom out has something to show at once. */
const SPARE_WIDTH = 1.5;
const MAX_CLICK_CSS_PX = 4;
const NOTHING: Flame = { bars: [], extent: [0, 1], laneRows: [0], progress: 0 };

type Pointer = TargetedPointerEvent<HTMLCanvasElement>;

export function FlameGraph(): VNode {
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const minimap = useRef<HTMLCanvasElement>(null);
  const dragged = useRef({ xCssPx: 0, yCssPx: 0, distanceCssPx: 0 }).current;
  const [pointer, setPointer] = useState<{ x: number; y: number }>();
  const size = useSize(box);
  const { flame, whole } = useFlames(size.widthCssPx, size.heightCssPx);
  const viewport: Viewport = {
    ...size,
    span: view.flameSpan ?? flame.extent,
    topRow: view.flameTopRow,
  };
  const gestures = new Gestures(viewport, flame);
  const selected = explorer.tree.selectedRow;

  useLayoutEffect(() => {
    const { startNs, elapsedNs, role } = selected ?? {};
    if (view.flameOrder !== 'time' || flame === NOTHING || startNs === undefined) return;
    gestures.bringIntoView(startNs, role === 'scope' ? elapsedNs : 0);
  }, [selected?.scope]);

  useLayoutEffect(() => {
    const isSearching = explorer.status?.searches.some(Boolean) ?? false;
    const frame = requestAnimationFrame(() => {
      paintFlame(canvas.current!, viewport, flame, isSearching);
      const small = { ...viewport, span: whole.extent, heightCssPx: MINIMAP.heightCssPx };
      paintMinimap(minimap.current!, small, whole, viewport.span, isSearching);
    });
    return () => cancelAnimationFrame(frame);
    // VS Code writes the theme's colours into this attribute.
  }, [
    flame,
    whole,
    size,
    view.flameSpan,
    view.flameTopRow,
    document.documentElement.getAttribute('style'),
  ]);

  const under = ({ offsetX, offsetY }: MouseEvent): Bar | undefined =>
    barAt(viewport, flame.bars, offsetX, offsetY);
  const grab = (event: Pointer): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    Object.assign(dragged, { xCssPx: event.clientX, yCssPx: event.clientY, distanceCssPx: 0 });
  };
  const move = (event: Pointer): void => {
    const isDragging = event.currentTarget.hasPointerCapture(event.pointerId);
    setPointer(isDragging ? undefined : { x: event.offsetX, y: event.offsetY });
    if (!isDragging) return;
    const [dx, dy] = [dragged.xCssPx - event.clientX, dragged.yCssPx - event.clientY];
    Object.assign(dragged, { xCssPx: event.clientX, yCssPx: event.clientY });
    dragged.distanceCssPx += Math.hypot(dx, dy);
    gestures.pan(dx, dy);
  };
  const click = (event: MouseEvent): void => {
    const bar = dragged.distanceCssPx < MAX_CLICK_CSS_PX ? under(event) : undefined;
    if (bar && event.detail > 1) gestures.zoomTo(bar);
    else if (bar) goToScope(bar.scope);
  };
  const scrub = (event: Pointer): void => {
    if (event.type === 'pointerdown') event.currentTarget.setPointerCapture(event.pointerId);
    if (event.currentTarget.hasPointerCapture(event.pointerId))
      gestures.centreOn(event.offsetX / size.widthCssPx);
  };
  const hovered = pointer && barAt(viewport, flame.bars, pointer.x, pointer.y);
  const shown = `${formatDuration(Math.round(viewport.span[1] - viewport.span[0]))} in view`;
  return (
    <div class="flame">
      <canvas
        ref={minimap}
        class="minimap"
        role="img"
        aria-label="Minimap"
        onPointerDown={scrub}
        onPointerMove={scrub}
      />
      <div ref={box} class="bars">
        <canvas
          ref={canvas}
          role="application"
          aria-label="Flame graph"
          aria-description={`${shown}. Plus and minus zoom, the arrows pan, and 0 shows all.`}
          aria-busy={flame.progress < 1}
          tabIndex={0}
          onWheel={(event) => gestures.wheel(event)}
          onKeyDown={(event) => gestures.key(event)}
          onPointerDown={grab}
          onPointerMove={move}
          onPointerLeave={() => setPointer(undefined)}
          onClick={click}
        />
        {hovered && <Tooltip key={hovered.scope} bar={hovered} at={pointer} viewport={viewport} />}
      </div>
      {flame.progress < 1 && <progress aria-label="Read" value={flame.progress} />}
      {flame.note && <p class="run">{flame.note}</p>}
    </div>
  );
}

function useFlames(widthCssPx: number, heightCssPx: number): { flame: Flame; whole: Flame } {
  const { flameOrder: order, flameSpan } = view;
  const selectedScope = explorer.tree.selectedRow?.scope ?? 0;
  const common = [order, widthCssPx, explorer.status?.version, explorer.status?.generation];
  const widthPx = Math.max(1, widthCssPx);
  const firstRow = Math.max(0, Math.floor(view.flameTopRow) - SPARE_ROWS);
  const rowCount = Math.ceil(heightCssPx / BAR_CSS_PX) + 2 * SPARE_ROWS;
  const wider = flameSpan && {
    span: zoomed(flameSpan, (flameSpan[0] + flameSpan[1]) / 2, SPARE_WIDTH),
    widthPx: widthPx * SPARE_WIDTH,
  };
  const flame = useReply(
    () => host.flame({ order, widthPx, firstRow, rowCount, selectedScope, ...wider }),
    [...common, ...(flameSpan ?? [0, 0]), firstRow, rowCount, selectedScope],
  );
  const whole = useReply(
    () =>
      host.flame({
        order,
        widthPx: widthPx / 2,
        firstRow: 0,
        rowCount: MINIMAP.rows,
        selectedScope: 0,
      }),
    common,
  );
  return { flame: flame ?? NOTHING, whole: whole ?? NOTHING };
}

function Tooltip({
  bar,
  at,
  viewport,
}: {
  bar: Bar;
  at: { x: number; y: number };
  viewport: Viewport;
}): VNode {
  const details = useReply(() => host.scopeDetails(bar.scope), []);
  const parts = details?.parts ?? [];
  const side =
    at.x < viewport.widthCssPx / 2
      ? { left: `${at.x + 12}px` }
      : { right: `${viewport.widthCssPx - at.x + 12}px` };
  const merged = `${bar.count.toLocaleString()} scopes in ${formatDuration(Math.round(bar.toNs - bar.fromNs))}. The longest:`;
  return (
    <div
      class="tooltip"
      role="tooltip"
      style={{ ...side, bottom: `${viewport.heightCssPx - at.y + 12}px` }}
    >
      {bar.count > 1 && <div class="sign">{merged}</div>}
      <div>
        <strong>{details?.title ?? bar.name}</strong>{' '}
        <span class="sign">{details?.facts.slice(-2).join(' · ')}</span>
      </div>
      {(parts.length > 6 ? [...parts.slice(0, 5), parts.at(-1)!] : parts).map(({ name, text }) => (
        <div class="line">
          <span class="name">{name}</span>
          {name && ' = '}
          {text.slice(0, 200)}
        </div>
      ))}
    </div>
  );
}
