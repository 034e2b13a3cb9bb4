import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Plot, Sample } from '../../src/common/model/numbers';
import { roundNumber } from '../../src/common/model/value';
import { goTo } from '../go-to';
import { useSize } from '../use-size';
import { view } from '../view-state';
import { linearScale, logScale } from './plot-scale';

const MARGIN_CSS_PX = { left: 64, right: 20, top: 22, bottom: 22 };
const TICK_GAP_CSS_PX = { x: 90, y: 36 };
/** Where the numbers that are not finite are marked, above the curves. */
const GAP_ROW_CSS_PX = 10;
/** With no more samples than this, each gets a dot. */
const MAX_DOTS = 100;

interface Dot {
  sample: Sample;
  x: number;
  y: number;
  isOnScale: boolean;
}

export function Chart({ curves }: Pick<Plot, 'curves'>): VNode {
  const box = useRef<HTMLDivElement>(null);
  const { widthCssPx, heightCssPx } = useSize(box);
  const [pointed, setPointed] = useState<number>();
  const { left, right, top, bottom } = MARGIN_CSS_PX;
  const [width, height] = [
    Math.max(1, widthCssPx - left - right),
    Math.max(1, heightCssPx - top - bottom),
  ];
  const values = curves
    .flatMap(({ samples }) => samples.map(({ value }) => Number(value)))
    .filter((value) => Number.isFinite(value) && (value > 0 || !view.isLogScale));
  const [low, high] = values.length ? [Math.min(...values), Math.max(...values)] : [1, 1];
  const yScale = (view.isLogScale ? logScale : linearScale)(low, high, height / TICK_GAP_CSS_PX.y);
  const last = Math.max(1, ...curves.map(({ count }) => count - 1));
  const xScale = linearScale(0, last, width / TICK_GAP_CSS_PX.x, 1);
  const xOf = (nth: number): number => left + width * xScale.share(nth);
  const yOf = (value: number): number => top + height * (1 - yScale.share(value));
  const dots = curves.map(({ samples }) =>
    samples.map((sample): Dot => {
      const isFinite = typeof sample.value === 'number';
      const y = isFinite ? yOf(sample.value as number) : NaN;
      const isOnScale = !Number.isNaN(y);
      return {
        sample,
        x: xOf(sample.nth),
        y: isOnScale ? y : isFinite ? top + height : GAP_ROW_CSS_PX,
        isOnScale,
      };
    }),
  );
  const own = dots[0] ?? [];
  const current = own[pointed ?? -1];

  const nearest = ({ clientX, clientY }: MouseEvent): number => {
    const { x, y } = box.current!.getBoundingClientRect();
    const distances = own.map((dot) => Math.hypot(dot.x + x - clientX, (dot.y + y - clientY) / 4));
    return distances.indexOf(Math.min(...distances));
  };
  const select = (index: number): void => {
    const { scope, position } = own[index]?.sample ?? {};
    if (scope === undefined) return;
    setPointed(index);
    goTo({ scope, positions: [position!] });
  };
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const at = pointed ?? -1;
    select({ ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: own.length - 1 }[key] ?? -1);
  };
  return (
    <div
      ref={box}
      class="chart"
      role="application"
      aria-label="Chart"
      aria-description="Click a point, or use the arrows, to select its entry."
      tabIndex={0}
      onPointerMove={(event) => setPointed(nearest(event))}
      onClick={(event) => select(nearest(event))}
      onKeyDown={onKeyDown}
    >
      <svg>
        {yScale.ticks.map((value) => (
          <g class="tick" transform={`translate(${left} ${yOf(value)})`}>
            <line x2={width} />
            <text x={-6} dy="0.32em" text-anchor="end">
              {Number(value.toPrecision(6))
                .toString()
                .replace(/^-?0\.0000.*|^.{9,}/, () => value.toExponential(1))}
            </text>
          </g>
        ))}
        {xScale.ticks.map((nth) => (
          <text class="tick" x={xOf(nth)} y={top + height + 15} text-anchor="middle">
            {nth.toLocaleString()}
          </text>
        ))}
        {dots.map((curve, i) => <Curve dots={curve} index={i} />).reverse()}
        {current && <circle class="pointed" cx={current.x} cy={current.y} r={4} />}
      </svg>
      {current && (
        <span class={`line reading ${current.x > widthCssPx / 2 ? 'left' : ''}`} aria-live="polite">
          {`${current.sample.nth.toLocaleString()}: ${roundNumber(Number(current.sample.value))}`}
        </span>
      )}
    </div>
  );
}

function Curve({ dots, index }: { dots: Dot[]; index: number }): VNode {
  const at = ({ x, y }: Dot): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const points = (all: Dot[]): string => all.map((dot) => `M${at(dot)}h0`).join('');
  const drawn = dots.filter(({ isOnScale }) => isOnScale);
  const broken = dots.filter(({ sample }) => typeof sample.value === 'string');
  const line = dots.map((dot, i) =>
    dot.isOnScale ? (dots[i - 1]?.isOnScale ? `L${at(dot)}` : points([dot])) : '',
  );
  return (
    <g class={`curve curve-${index}`}>
      <path class="stroke" d={line.join('')} />
      {dots.length <= MAX_DOTS && <path class="dots" d={points(drawn)} />}
      <path class="dots broken" d={points(broken)} />
      {broken[0] && index === 0 && (
        <text class="broken" x={broken[0].x - 6} y={GAP_ROW_CSS_PX} dy="0.32em" text-anchor="end">
          {broken[0].sample.value}
        </text>
      )}
    </g>
  );
}
