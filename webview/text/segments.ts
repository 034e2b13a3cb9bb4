import type { Change } from '../../src/common/model/entry';

/** A piece of a row, and the class that colours it. */
export type Span = [kind: string, text: string];

/** `40 → 45`, or `.total: 40 → 45, .tax: 4 → 5`. Nothing unless a value has changed. */
export function changeSpans(change: Change | undefined): Span[] | undefined {
  if (change?.kind !== 'changed') return undefined;
  const spans = change.parts.flatMap((part, i): Span[] => [
    ['sign', (i > 0 ? ', ' : '') + (part.path && `${part.path}: `)],
    ['old', part.old],
    ['sign', ' → '],
    ['new', part.new],
  ]);
  return change.hasMore ? [...spans, ['sign', ', …']] : spans;
}
