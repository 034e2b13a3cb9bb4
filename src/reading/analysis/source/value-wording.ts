// How an entry reads in the source: at the end of its line, and in the list of a hover.
import type { Entry } from '../../../common/model/entry';
import { mutationText, signOf, skippedText, unframedText } from '../../../common/model/entry-text';
import { oneLine, valueLine } from '../one-line';

const MAX_INLINE_LENGTH = 60;
const MAX_SAMPLE_LENGTH = 100;

export function inlineValueText(entry: Entry): string {
  return valueLine(entry, MAX_INLINE_LENGTH);
}

/** Such as `n = 4`, `threw RangeError`, `printed hello` or `items changed: [1] added 3`. */
export function inlineText(entry: Entry): string {
  const name = oneLine(entry.name, MAX_INLINE_LENGTH);
  if (entry.role === 'mutation') return name + changesText(entry);
  const value = inlineValueText(entry);
  if (entry.role === 'exception') return `threw ${value}`;
  if (entry.role === 'output') return `printed ${oneLine(unframedText(entry), MAX_INLINE_LENGTH)}`;
  return name ? `${name} = ${value}` : value;
}

/** One of the values of `hoveredName`. A write to a part of it also says which part. */
export function sampleText(entry: Entry, hoveredName: string): string {
  if (entry.role === 'mutation') return changesText(entry).trimStart();
  const value = valueLine(entry, MAX_SAMPLE_LENGTH);
  if (!entry.write) return value;
  const target = entry.name === hoveredName ? '' : `${oneLine(entry.name, MAX_SAMPLE_LENGTH)} = `;
  const { skipped } = entry.write;
  return target + value + (skipped ? ` (${skippedText(skipped)})` : '');
}

function changesText(entry: Entry): string {
  return signOf(entry) + oneLine(mutationText(entry), MAX_SAMPLE_LENGTH);
}
