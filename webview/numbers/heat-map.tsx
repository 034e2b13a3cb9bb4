// Draws a tensor as a grid of cells, coloured by the sign and the size of each element.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { HeatMap } from '../../src/common/model/numbers';
import { roundNumber } from '../../src/common/model/value';
import { startPainting, themeKey, type Brush } from '../canvas';

const MAP_CSS_PX = { width: 420, height: 160 };
const CELL_CSS_PX = { width: 64, height: 20 };
/** A cell that is at least this large has its number written in it. */
const READABLE_CSS_PX = { width: 50, height: 14 };

export function HeatMaps({ maps }: { maps: HeatMap[] }): VNode {
  return (
    <div class="heat-maps">
      {maps.map((map) => (
        <Figure key={`${map.name} ${map.stored.join()}`} map={map} />
      ))}
    </div>
  );
}

function Figure({ map }: { map: HeatMap }): VNode {
  const { name, shape, stored, cells, summary } = map;
  const canvas = useRef<HTMLCanvasElement>(null);
  // The map shows the last two axes. `slice` has the index that is chosen along each other axis.
  const [slice, setSlice] = useState(stored.slice(0, -2).map(() => 0));
  const [pointed, setPointed] = useState<number>();
  const rows = stored.at(-2) ?? 1;
  const columns = stored.at(-1)!;
  const sliceIndex = slice.reduce((flat, index, axis) => flat * stored[axis]! + index, 0);
  const first = sliceIndex * rows * columns;
  const shown = cells.slice(first, first + rows * columns);
  const fit = (side: 'width' | 'height', count: number): number =>
    Math.max(2, Math.min(CELL_CSS_PX[side], Math.floor(MAP_CSS_PX[side] / count)));
  const cell = { width: fit('width', columns), height: fit('height', rows) };
  const size = { widthCssPx: cell.width * columns, heightCssPx: cell.height * rows };

  useLayoutEffect(() => {
    const layout = { cell, columns, largest: largestMagnitude(cells) };
    paintCells(startPainting(canvas.current!, size), shown.map(Number), layout);
  }, [map, first, themeKey()]);

  const point = ({ offsetX, offsetY }: MouseEvent): void =>
    setPointed(Math.floor(offsetY / cell.height) * columns + Math.floor(offsetX / cell.width));
  const indexOf = (i: number): number[] =>
    [...slice, Math.floor(i / columns), i % columns].slice(-shape.length);
  const isCut = stored.some((length, axis) => length < shape[axis]!);
  const reading =
    pointed !== undefined && shown[pointed]
      ? `[${indexOf(pointed).join(' ')}] = ${shown[pointed]}`
      : isCut && `The first [${stored.join(' ')}] were stored.`;
  return (
    <figure aria-label={`Heat map of ${name}`}>
      <figcaption class="line" title={summary}>
        <span class="name">{name}</span> <span class="sign">[{shape.join(' ')}]</span>
      </figcaption>
      {slice.map((index, axis) => (
        <label>
          Axis {axis}
          <input
            type="range"
            max={stored[axis]! - 1}
            value={index}
            onInput={(event) => setSlice(slice.with(axis, event.currentTarget.valueAsNumber))}
          />
          {index}
        </label>
      ))}
      <canvas
        ref={canvas}
        role="img"
        aria-label={summary}
        style={{ width: `${size.widthCssPx}px`, height: `${size.heightCssPx}px` }}
        onPointerMove={point}
        onPointerLeave={() => setPointed(undefined)}
      />
      <div class="line sign reading">{reading}</div>
    </figure>
  );
}

function largestMagnitude(cells: string[]): number {
  const finite = cells.map(Number).filter(Number.isFinite);
  return finite.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

interface CellLayout {
  cell: { width: number; height: number };
  columns: number;
  /** The magnitude that gets the strongest colour. It is the same for all slices of a tensor. */
  largest: number;
}

function paintCells(
  { context, colour }: Brush,
  values: number[],
  { cell, columns, largest }: CellLayout,
): void {
  const hasText = cell.width >= READABLE_CSS_PX.width && cell.height >= READABLE_CSS_PX.height;
  // Colours are paler under text, so that it stays legible.
  const maxAlpha = hasText ? 0.55 : 0.9;
  const gap = Math.min(cell.width, cell.height) > 6 ? 1 : 0;
  context.textAlign = 'right';
  values.forEach((value, i) => {
    const x = (i % columns) * cell.width;
    const y = Math.floor(i / columns) * cell.height;
    const isFinite = Number.isFinite(value);
    if (isFinite) {
      context.fillStyle = colour(value < 0 ? 'heat-low' : 'heat-high');
      context.globalAlpha = 0.04 + (maxAlpha * Math.abs(value)) / (largest || 1);
    } else {
      context.fillStyle = colour('heat-broken');
      context.globalAlpha = 1;
    }
    context.fillRect(x, y, cell.width - gap, cell.height - gap);
    if (!hasText) return;
    context.globalAlpha = 1;
    context.fillStyle = colour(isFinite ? 'vscode-editor-foreground' : 'vscode-editor-background');
    context.fillText(roundNumber(value), x + cell.width - 4, y + cell.height / 2, cell.width - 6);
  });
}
