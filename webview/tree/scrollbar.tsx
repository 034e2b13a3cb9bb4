import type { TargetedPointerEvent, VNode } from 'preact';
import { useRef } from 'preact/hooks';

export const ROW_CSS_PX = 22;
const MIN_THUMB_CSS_PX = 24;

/** How many rows the wheel has moved. `deltaMode` says whether it counts pixels, lines or pages. */
export function wheelRows({ deltaY, deltaMode }: WheelEvent, viewRows: number): number {
  return deltaY * ([1 / ROW_CSS_PX, 1, viewRows][deltaMode] ?? 1);
}

interface Props {
  topRow: number;
  viewRows: number;
  total: number;
  heightCssPx: number;
  onScroll: (topRow: number) => void;
}

/**
 * We draw our own scrollbar, because a browser caps an element's height at about a million rows.
 */
export function Scrollbar({ topRow, viewRows, total, heightCssPx, onScroll }: Props): VNode | null {
  // How far below the thumb's top the pointer took hold of it.
  const gripCssPx = useRef(0);
  if (total <= viewRows) return null;
  const thumbCssPx = Math.max(MIN_THUMB_CSS_PX, (heightCssPx * viewRows) / total);
  const rowsPerCssPx = (total - viewRows) / (heightCssPx - thumbCssPx);
  const thumbTopCssPx = topRow / rowsPerCssPx;

  const yOf = (event: TargetedPointerEvent<HTMLDivElement>): number =>
    event.clientY - event.currentTarget.getBoundingClientRect().top;
  const drag = (event: TargetedPointerEvent<HTMLDivElement>): void => {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    onScroll((yOf(event) - gripCssPx.current) * rowsPerCssPx);
  };
  const grab = (event: TargetedPointerEvent<HTMLDivElement>): void => {
    const offset = yOf(event) - thumbTopCssPx;
    const isOnThumb = offset >= 0 && offset <= thumbCssPx;
    gripCssPx.current = isOnThumb ? offset : thumbCssPx / 2;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag(event);
  };
  return (
    <div class="scrollbar" aria-hidden="true" onPointerDown={grab} onPointerMove={drag}>
      <div class="thumb" style={{ top: `${thumbTopCssPx}px`, height: `${thumbCssPx}px` }} />
    </div>
  );
}
