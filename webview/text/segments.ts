// Coloured text is a list of segments, each with the CSS class that colours it.
import type { Change } from '../../src/common/model/entry';

export type SegmentKind =
  | 'name'
  | 'sign'
  | 'remark'
  | 'old'
  | 'new'
  | 'error'
  | 'warning'
  | 'string'
  | 'number'
  | 'boolean'
  | '';

export type Segment = [kind: SegmentKind, text: string];

/** Syntax colouring for a value. It goes by the text, since ppx_minidebug stores nothing else. */
export function valueKind(text: string): SegmentKind {
  if (text.startsWith('"')) return 'string';
  if (/^(true|false|null|undefined)$/.test(text)) return 'boolean';
  return /^(-?[\d.]+(e[-+]?\d+)?n?|NaN|-?Infinity)$/.test(text) ? 'number' : '';
}

/** `40 → 45`, or `.total: 40 → 45, .tax: 4 → 5`. Returns nothing unless a value has changed. */
export function changeSegments(change: Change | undefined): Segment[] | undefined {
  if (change?.kind !== 'changed') return undefined;
  const segments = change.parts.flatMap((part, i): Segment[] => [
    ['sign', (i > 0 ? ', ' : '') + (part.path && `${part.path}: `)],
    ['old', part.old],
    ['sign', ' → '],
    ['new', part.new],
  ]);
  return change.hasMore ? [...segments, ['sign', ', …']] : segments;
}
