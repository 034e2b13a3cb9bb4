import { Shape, Tag, type StoredValue, type ValueNode } from '../../format/values';
import { abbreviate } from '../../model/text';
import type { Entry } from '../../model/trace';
import { headText, keyText, omittedText, valueText, type NodeLookup } from './value-text';

/** A value with parts unfolds if its text is longer than this. */
const INLINE_LENGTH = 80;
const PREVIEW_LENGTH = 200;
const MAX_TEXT_LENGTH = 1 << 22;

/** Presents a value as a line of text or, unless `flat`, as a head with a list of parts. */
export function presentValue(
  value: StoredValue,
  lookup: NodeLookup,
  flat = false,
): Pick<Entry, 'text' | 'preview' | 'children'> {
  const node = value.tag === Tag.Node ? lookup(value.payload) : undefined;
  if (flat || !node || !canUnfold(node, lookup)) {
    return { text: valueText(value, lookup, MAX_TEXT_LENGTH) };
  }
  const preview = valueText(value, lookup, PREVIEW_LENGTH);
  if (preview.length <= INLINE_LENGTH && node.shape !== Shape.Table) return { text: preview };
  const text = abbreviate(headText(node).toWellFormed(), MAX_TEXT_LENGTH);
  return { text, preview, children: -value.payload };
}

function canUnfold(node: ValueNode, lookup: NodeLookup): boolean {
  if (node.shape !== Shape.Line) return node.parts.length > 0;
  return node.parts.some(({ tag, payload }) => tag === Tag.Node && lookup(payload).parts.length);
}

export function partCount(node: ValueNode): number {
  return node.parts.length / 2 + Number(node.omitted > 0);
}

export function partEntry(node: ValueNode, position: number, lookup: NodeLookup): Entry {
  const [key, value] = [node.parts[2 * position], node.parts[2 * position + 1]];
  if (!key || !value) return remark(omittedText(node));
  const isIndexed = node.shape === Shape.Array || node.shape === Shape.Table;
  const unkeyed = isIndexed ? String(position) : '';
  const name = key.tag === Tag.None ? unkeyed : keyText(key, node, lookup);
  return { role: 'value', tag: 'value', name, ...presentValue(value, lookup) };
}

/** A line of our own among the program's. */
export function remark(text: string): Entry {
  return { role: 'value', tag: 'value', name: '', text };
}
