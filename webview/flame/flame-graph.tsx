// Connects the flame graph's parts: fetching (use-flames), geometry (viewport), paint and gestures.
import type { TargetedPointerEvent, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatDuration } from '../../src/common/model/duration';
import type { Bar } from '../../src/common/model/protocol';
import { themeKey } from '../canvas';
import { explorer } from '../explorer-model';
import { goToScope } from '../go-to';
import { useSize } from '../use-size';
import { view } from '../view-state';
import { Gestures } from './gestures';
import { paintFlame, paintMinimap } from './paint';
import { Tooltip } from './tooltip';
import { EMPTY_FLAME, useFlames } from './use-flames';
import { barAt, type Viewport } from './viewport';

const MINIMAP_CSS_PX = 28;
/** A press that moves further than this is a drag, not a click. */
const MAX_CLICK_CSS_PX = 4;

type Pointer = TargetedPointerEvent<HTMLCanvasElement>;

export function FlameGraph(): VNode {
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const minimap = useRef<HTMLCanvasElement>(null);
  const dragged = useRef({ xCssPx: 0, yCssPx: 0, distanceCssPx: 0 }).current;
  const [pointer, setPointer] = useState<{ x: number; y: number }>();
  const size = useSize(box);
  const { flame, whole } = useFlames(size);
  const viewport: Viewport = {
    ...size,
    span: view.flameSpan ?? flame.extent,
    topRow: view.flameTopRow,
  };
  const gestures = new Gestures(viewport, flame);
  const selected = explorer.tree.selectedRow;

  // Follow the tree's selection.
  useLayoutEffect(() => {
    const { startNs, elapsedNs, role } = selected ?? {};
    if (view.flameOrder !== 'time' || flame === EMPTY_FLAME || startNs === undefined) return;
    gestures.bringIntoView(startNs, role === 'scope' ? elapsedNs : 0);
  }, [selected?.scope]);

  useLayoutEffect(() => {
    const isSearching = explorer.status?.searches.some(Boolean) ?? false;
    const frame = requestAnimationFrame(() => {
      paintFlame(canvas.current!, viewport, flame, isSearching);
      const minimapViewport = { ...viewport, span: whole.extent, heightCssPx: MINIMAP_CSS_PX };
      paintMinimap(minimap.current!, minimapViewport, whole, viewport.span, isSearching);
    });
    return () => cancelAnimationFrame(frame);
  }, [flame, whole, size, view.flameSpan, view.flameTopRow, themeKey()]);

  const barUnder = ({ offsetX, offsetY }: MouseEvent): Bar | undefined =>
    barAt(viewport, flame.bars, offsetX, offsetY);
  const startDrag = (event: Pointer): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    Object.assign(dragged, { xCssPx: event.clientX, yCssPx: event.clientY, distanceCssPx: 0 });
  };
  const move = (event: Pointer): void => {
    const isDragging = event.currentTarget.hasPointerCapture(event.pointerId);
    setPointer(isDragging ? undefined : { x: event.offsetX, y: event.offsetY });
    if (!isDragging) return;
    const dx = dragged.xCssPx - event.clientX;
    const dy = dragged.yCssPx - event.clientY;
    Object.assign(dragged, { xCssPx: event.clientX, yCssPx: event.clientY });
    dragged.distanceCssPx += Math.hypot(dx, dy);
    gestures.pan(dx, dy);
  };
  const click = (event: MouseEvent): void => {
    const bar = dragged.distanceCssPx < MAX_CLICK_CSS_PX ? barUnder(event) : undefined;
    if (!bar) return;
    const isDoubleClick = event.detail > 1;
    if (isDoubleClick) gestures.zoomTo(bar);
    else goToScope(bar.scope);
  };
  const scrub = (event: Pointer): void => {
    if (event.type === 'pointerdown') event.currentTarget.setPointerCapture(event.pointerId);
    if (event.currentTarget.hasPointerCapture(event.pointerId))
      gestures.centreOn(event.offsetX / size.widthCssPx);
  };
  const hovered = pointer && barAt(viewport, flame.bars, pointer.x, pointer.y);
  const timeInView = `${formatDuration(Math.round(viewport.span[1] - viewport.span[0]))} in view`;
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
          aria-description={`${timeInView}. Plus and minus zoom, the arrows pan, and 0 shows all.`}
          aria-busy={flame.progress < 1}
          tabIndex={0}
          onWheel={(event) => gestures.wheel(event)}
          onKeyDown={(event) => gestures.key(event)}
          onPointerDown={startDrag}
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
