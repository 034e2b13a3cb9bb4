// The line chart of the values that one number takes over a run.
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
/** NaN and the infinities are marked at this height, above the curves. */
const NON_FINITE_Y_CSS_PX = 10;
/** A curve with more samples than this is drawn as a line alone. */
const MAX_DOTS = 100;

interface Dot {
  sample: Sample;
  x: number;
  y: number;
  /** False for a number that is not finite, and on a log scale for one that is not positive. */
  isOnScale: boolean;
}

export function Chart({ curves }: Pick<Plot, 'curves'>): VNode {
  const box = useRef<HTMLDivElement>(null);
  const { widthCssPx, heightCssPx } = useSize(box);
  const [pointed, setPointed] = useState<number>();
  const { left, right, top, bottom } = MARGIN_CSS_PX;
  const width = Math.max(1, widthCssPx - left - right);
  const height = Math.max(1, heightCssPx - top - bottom);
  const values = curves
    .flatMap(({ samples }) => samples.map(({ value }) => Number(value)))
    .filter((value) => Number.isFinite(value) && (value > 0 || !view.isLogScale));
  const low = values.length > 0 ? Math.min(...values) : 1;
  const high = values.length > 0 ? Math.max(...values) : 1;
  const yScale = (view.isLogScale ? logScale : linearScale)(low, high, height / TICK_GAP_CSS_PX.y);
  const last = Math.max(
    1,
    ...curves.map(({ count, skippedWrites = 0 }) => count + skippedWrites - 1),
  );
  const xScale = linearScale(0, last, width / TICK_GAP_CSS_PX.x, 1);
  const xOf = (nth: number): number => left + width * xScale.share(nth);
  const yOf = (value: number): number => top + height * (1 - yScale.share(value));
  const dotOf = (sample: Sample): Dot => {
    const x = xOf(sample.nth);
    if (typeof sample.value !== 'number')
      return { sample, x, y: NON_FINITE_Y_CSS_PX, isOnScale: false };
    const y = yOf(sample.value);
    const isOnScale = !Number.isNaN(y);
    return { sample, x, y: isOnScale ? y : top + height, isOnScale };
  };
  const dots = curves.map(({ samples }) => samples.map(dotOf));
  // Only this run's curve can be pointed at, not that of a run that it is compared with.
  const ownDots = dots[0] ?? [];
  const current = ownDots[pointed ?? -1];

  const nearest = ({ clientX, clientY }: MouseEvent): number => {
    const { x, y } = box.current!.getBoundingClientRect();
    // Height counts for less, so that moving sideways steps along the curve.
    const distances = ownDots.map((dot) =>
      Math.hypot(dot.x + x - clientX, (dot.y + y - clientY) / 4),
    );
    return distances.indexOf(Math.min(...distances));
  };
  const select = (index: number): void => {
    const sample = ownDots[index]?.sample;
    if (!sample) return;
    setPointed(index);
    goTo({ scope: sample.scope, positions: [sample.position] });
  };
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const from = pointed ?? -1;
    const target = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: ownDots.length - 1 }[
      key
    ];
    if (target !== undefined) select(target);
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
              {tickLabel(value)}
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

/** Very small and very long numbers are written with an exponent, so that they fit the margin. */
function tickLabel(value: number): string {
  const plain = String(Number(value.toPrecision(6)));
  return plain.length > 8 || /^-?0\.0000/.test(plain) ? value.toExponential(1) : plain;
}

function Curve({ dots, index }: { dots: Dot[]; index: number }): VNode {
  const coordinates = ({ x, y }: Dot): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  // In an SVG path, a line of length 0 with round caps draws a dot.
  const points = (all: Dot[]): string => all.map((dot) => `M${coordinates(dot)}h0`).join('');
  const drawn = dots.filter(({ isOnScale }) => isOnScale);
  const broken = dots.filter(({ sample }) => typeof sample.value === 'string');
  // The line breaks at each dot that is off the scale.
  const line = dots.map((dot, i) => {
    if (!dot.isOnScale) return '';
    return dots[i - 1]?.isOnScale && !dot.sample.followsGap
      ? `L${coordinates(dot)}`
      : points([dot]);
  });
  // Across writes that were not kept the curve is not known, so a faint line only joins the ends.
  const gaps = dots.flatMap((dot, i) => {
    const before = dots[i - 1];
    return dot.sample.followsGap && dot.isOnScale && before?.isOnScale ? { before, dot } : [];
  });
  const gapLines = gaps.map(({ before, dot }) => `M${coordinates(before)}L${coordinates(dot)}`);
  return (
    <g class={`curve curve-${index}`}>
      <path class="stroke" d={line.join('')} />
      {gaps.length > 0 && <path class="stroke gap" d={gapLines.join('')} />}
      <path class="dots" d={points(dots.length <= MAX_DOTS ? drawn : gaps.map(({ dot }) => dot))} />
      <path class="dots broken" d={points(broken)} />
      {broken[0] && index === 0 && (
        <text
          class="broken"
          x={broken[0].x - 6}
          y={NON_FINITE_Y_CSS_PX}
          dy="0.32em"
          text-anchor="end"
        >
          {broken[0].sample.value}
        </text>
      )}
    </g>
  );
}
