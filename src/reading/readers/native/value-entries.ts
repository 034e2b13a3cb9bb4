import { Shape, Tag, type StoredValue, type ValueNode } from '../../../common/format/values';
import type { Entry } from '../../../common/model/entry';
import { abbreviate } from '../../../common/model/text';
import type { Grid } from '../../../common/model/trace';
import { listed } from './tensor-node';
import { headText, keyText, omittedText, valueText, type NodeLookup } from './value-text';

/** A value with parts unfolds if its text is longer than this. */
const INLINE_LENGTH = 80;
const PREVIEW_LENGTH = 200;
export const MAX_TEXT_LENGTH = 1 << 22;
const MAX_GRID = { rows: 500, columns: 50 };

/** Presents a value as a line of text or, unless `flat`, as a head with a list of parts. */
export function presentValue(
  value: StoredValue,
  lookup: NodeLookup,
  flat = false,
): Pick<Entry, 'text' | 'preview' | 'children' | 'isTable'> {
  const node = value.tag === Tag.Node ? lookup(value.payload) : undefined;
  if (flat || !node || !canUnfold(node, lookup)) {
    return { text: valueText(value, lookup, MAX_TEXT_LENGTH) };
  }
  const preview = valueText(value, lookup, PREVIEW_LENGTH);
  const isPlain = node.shape !== Shape.Table && node.shape !== Shape.Tensor;
  if (preview.length <= INLINE_LENGTH && isPlain) return { text: preview };
  const text = abbreviate(headText(node, lookup).toWellFormed(), MAX_TEXT_LENGTH);
  return { text, preview, children: -value.payload, isTable: node.shape === Shape.Table };
}

function canUnfold(node: ValueNode, lookup: NodeLookup): boolean {
  if (node.shape !== Shape.Line) return listed(node, lookup).parts.length > 0;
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

/** A column for each key or index that any row has, as `console.table` does. */
export function gridOf(table: ValueNode, lookup: NodeLookup): Grid {
  const count = Math.min(table.parts.length / 2, MAX_GRID.rows);
  const cells = Array.from({ length: count }, (_, i) => cellsOf(table.parts[2 * i + 1]!, lookup));
  const columns = [...new Set(cells.flatMap((row) => [...row.keys()]))];
  if (columns.length > MAX_GRID.columns) columns.splice(MAX_GRID.columns, Infinity, '…');
  const rows = cells.map((row, i) => [String(i), ...columns.map((name) => row.get(name) ?? '')]);
  const omitted = table.omitted + table.parts.length / 2 - count;
  if (omitted > 0) rows.push([omittedText({ ...table, omitted })]);
  return { columns: ['(index)', ...columns], rows };
}

function cellsOf(row: StoredValue, lookup: NodeLookup): Map<string, string> {
  const node = row.tag === Tag.Node ? listed(lookup(row.payload), lookup) : undefined;
  if (!node?.parts.length) return new Map([['(value)', valueText(row, lookup, PREVIEW_LENGTH)]]);
  const length = Math.min(partCount(node), MAX_GRID.columns + 1);
  const parts = Array.from({ length }, (_, i) => partEntry(node, i, lookup));
  return new Map(parts.map(({ name, text, preview }, i) => [name || String(i), preview ?? text]));
}

/** A line of our own among the program's. */
export function remark(text: string): Entry {
  return { role: 'value', tag: 'value', name: '', text };
}
