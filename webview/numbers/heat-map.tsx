import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { HeatMap } from '../../src/common/model/numbers';
import { roundNumber } from '../../src/common/model/value';
import { brushFor } from '../canvas';

const MAP_CSS_PX = { width: 420, height: 160 };
const CELL_CSS_PX = { width: 64, height: 20 };
/** A cell this large has its number in it. */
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
  const [slice, setSlice] = useState(stored.slice(0, -2).map(() => 0));
  const [pointed, setPointed] = useState<number>();
  const [rows, columns] = [stored.at(-2) ?? 1, stored.at(-1)!];
  const first = slice.reduce((at, index, axis) => at * stored[axis]! + index, 0) * rows * columns;
  const shown = cells.slice(first, first + rows * columns);
  const fit = (side: 'width' | 'height', count: number): number =>
    Math.max(2, Math.min(CELL_CSS_PX[side], Math.floor(MAP_CSS_PX[side] / count)));
  const cell = { width: fit('width', columns), height: fit('height', rows) };
  const size = { widthCssPx: cell.width * columns, heightCssPx: cell.height * rows };

  useLayoutEffect(() => {
    const { context, colour } = brushFor(canvas.current!, size);
    const largest = cells
      .map(Number)
      .reduce((most, one) => (Number.isFinite(one) ? Math.max(most, Math.abs(one)) : most), 0);
    const isReadable = cell.width >= READABLE_CSS_PX.width && cell.height >= READABLE_CSS_PX.height;
    const gap = Math.min(cell.width, cell.height) > 6 ? 1 : 0;
    context.textAlign = 'right';
    shown.map(Number).forEach((value, i) => {
      const [x, y] = [(i % columns) * cell.width, Math.floor(i / columns) * cell.height];
      const isFinite = Number.isFinite(value);
      context.fillStyle = colour(isFinite ? (value < 0 ? 'heat-low' : 'heat-high') : 'heat-broken');
      context.globalAlpha = isFinite
        ? 0.04 + ((isReadable ? 0.55 : 0.9) * Math.abs(value)) / (largest || 1)
        : 1;
      context.fillRect(x, y, cell.width - gap, cell.height - gap);
      if (!isReadable) return;
      context.globalAlpha = 1;
      context.fillStyle = colour(
        isFinite ? 'vscode-editor-foreground' : 'vscode-editor-background',
      );
      context.fillText(roundNumber(value), x + cell.width - 4, y + cell.height / 2, cell.width - 6);
    });
  }, [map, first, document.documentElement.getAttribute('style')]);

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
