import type { VNode } from 'preact';
import { formatDuration } from '../../src/common/model/duration';
import type { Bar, DetailsPart } from '../../src/common/model/protocol';
import { host } from '../host/host';
import { Segments } from '../text/entry-label';
import { phrasesOfPart } from '../text/entry-phrases';
import { useReply } from '../use-reply';
import type { Viewport } from './viewport';

const GAP_CSS_PX = 12;
const MAX_VALUES = 6;
const MAX_VALUE_LENGTH = 200;

interface TooltipProps {
  bar: Bar;
  /** The pointer, in CSS pixels from the graph's top left corner. */
  at: { x: number; y: number };
  viewport: Viewport;
}

/** The values of the scope under the pointer. It opens towards the middle of the graph. */
export function Tooltip({ bar, at, viewport }: TooltipProps): VNode {
  const details = useReply(() => host.scopeDetails(bar.scope), []);
  const side =
    at.x < viewport.widthCssPx / 2
      ? { left: `${at.x + GAP_CSS_PX}px` }
      : { right: `${viewport.widthCssPx - at.x + GAP_CSS_PX}px` };
  const bottom = `${viewport.heightCssPx - at.y + GAP_CSS_PX}px`;
  const duration = formatDuration(Math.round(bar.toNs - bar.fromNs));
  // The id and the location come first among the facts, and the times last.
  const times = details?.facts.slice(-2).join(' · ');
  return (
    <div class="tooltip" role="tooltip" style={{ ...side, bottom }}>
      {bar.count > 1 && (
        <div class="sign">{`${bar.count.toLocaleString()} scopes in ${duration}. The longest:`}</div>
      )}
      <div>
        <strong>{details?.title ?? bar.name}</strong> <span class="sign">{times}</span>
      </div>
      {fewOf(details?.parts ?? []).map((part) => (
        <div class="line">
          <Segments
            segments={phrasesOfPart({ ...part, text: part.text.slice(0, MAX_VALUE_LENGTH) }).flat()}
          />
        </div>
      ))}
    </div>
  );
}

/** Keeps the last value, which is usually the result. */
function fewOf(values: DetailsPart[]): DetailsPart[] {
  if (values.length <= MAX_VALUES) return values;
  return [...values.slice(0, MAX_VALUES - 1), values.at(-1)!];
}
