// Shows a stored value in the tree: as one entry's text, as entries for its parts, or as a grid.
import { Shape, Tag } from '../../../common/format/codes';
import type { StoredValue, ValueNode } from '../../../common/format/values';
import type { Entry } from '../../../common/model/entry';
import { abbreviate } from '../../../common/model/text';
import type { Grid } from '../../../common/model/trace';
import { partsIdOfNode } from '../list-ids';
import {
  partKey,
  partValue,
  stackOf,
  storedPartCount,
  unfoldedNode,
  type NodeLookup,
} from './value-node';
import {
  cutText,
  headText,
  isCut,
  keyText,
  MAX_TEXT_LENGTH,
  omittedText,
  valueText,
} from './value-text';

/** A value with parts unfolds only if its text is longer than this. */
const MAX_INLINE_LENGTH = 80;
const PREVIEW_LENGTH = 200;
const MAX_GRID_ROWS = 500;
const MAX_GRID_COLUMNS = 50;

type ObjectFields = Pick<Entry, 'identity' | 'stack'>;
type ValueFields = Pick<Entry, 'text' | 'preview' | 'children' | 'isTable'> & ObjectFields;

/** The fields of an entry that shows `value` in full, without unfolding. */
export function flatValueFields(value: StoredValue, lookup: NodeLookup): ValueFields {
  return { text: valueText(value, lookup, MAX_TEXT_LENGTH), ...objectFields(value, lookup) };
}

function objectFields({ tag, payload }: StoredValue, lookup: NodeLookup): ObjectFields {
  const fields: ObjectFields = {};
  if (tag !== Tag.Node) return fields;
  const node = lookup(payload);
  if (node.identity) fields.identity = node.identity;
  const error = node.shape === Shape.LogArguments ? firstWithStack(node, lookup) : node;
  if (error?.stack !== undefined) fields.stack = stackOf(error, lookup);
  return fields;
}

function firstWithStack({ parts }: ValueNode, lookup: NodeLookup): ValueNode | undefined {
  const part = parts.find(
    ({ tag, payload }) => tag === Tag.Node && lookup(payload).stack !== undefined,
  );
  return part && lookup(part.payload);
}

/** The fields of an entry that shows `value`: in full if it is short, or else a head and parts. */
export function valueFields(value: StoredValue, lookup: NodeLookup): ValueFields {
  const node = value.tag === Tag.Node ? lookup(value.payload) : undefined;
  if (!node || !canUnfold(node, lookup)) return flatValueFields(value, lookup);
  const preview = valueText(value, lookup, PREVIEW_LENGTH);
  const isTable = node.shape === Shape.Table;
  const alwaysUnfolds = isTable || node.shape === Shape.Tensor;
  const object = objectFields(value, lookup);
  if (preview.length <= MAX_INLINE_LENGTH && !alwaysUnfolds) return { text: preview, ...object };
  const text = abbreviate(headText(node, lookup).toWellFormed(), MAX_TEXT_LENGTH);
  return { text, preview, children: partsIdOfNode(value.payload), isTable, ...object };
}

function canUnfold(node: ValueNode, lookup: NodeLookup): boolean {
  if (node.shape !== Shape.LogArguments) return unfoldedNode(node, lookup).parts.length > 0;
  // A call of `log` unfolds only if one of its arguments has parts.
  return node.parts.some(({ tag, payload }) => tag === Tag.Node && lookup(payload).parts.length);
}

/** There is an entry for each stored part, and a remark at the end if any parts were cut. */
export function partEntryCount(node: ValueNode): number {
  return storedPartCount(node) + (isCut(node) ? 1 : 0);
}

export function partEntry(node: ValueNode, position: number, lookup: NodeLookup): Entry {
  const key = partKey(node, position);
  const value = partValue(node, position);
  if (!key || !value) return remarkEntry(cutText(node));
  let name = '';
  if (key.tag !== Tag.None) name = keyText(key, node, lookup);
  else if (node.shape === Shape.Array || node.shape === Shape.Table) name = String(position);
  return { role: 'value', tag: 'value', name, ...valueFields(value, lookup) };
}

/** An entry that the program did not record. It says what is missing at its place. */
export function remarkEntry(text: string): Entry {
  return { role: 'value', tag: 'value', name: '', text };
}

/** As with `console.table`, there is a column for each key or index that any row has. */
export function gridOf(table: ValueNode, lookup: NodeLookup): Grid {
  const length = Math.min(storedPartCount(table), MAX_GRID_ROWS);
  const cellsByRow = Array.from({ length }, (_, i) => cellsOf(partValue(table, i)!, lookup));
  let columns = [...new Set(cellsByRow.flatMap((cells) => [...cells.keys()]))];
  if (columns.length > MAX_GRID_COLUMNS) columns = [...columns.slice(0, MAX_GRID_COLUMNS), '…'];
  const rows = cellsByRow.map((cells, i) => [
    String(i),
    ...columns.map((column) => cells.get(column) ?? ''),
  ]);
  const omittedRows = table.omitted + storedPartCount(table) - length;
  if (omittedRows > 0) rows.push([omittedText(omittedRows)]);
  return { columns: ['(index)', ...columns], rows };
}

/** The texts of a row's cells, by column name. */
function cellsOf(row: StoredValue, lookup: NodeLookup): Map<string, string> {
  const node = row.tag === Tag.Node ? unfoldedNode(lookup(row.payload), lookup) : undefined;
  if (!node?.parts.length) return new Map([['(value)', valueText(row, lookup, PREVIEW_LENGTH)]]);
  // One cell more than fits lets `gridOf` see that columns were cut.
  const length = Math.min(partEntryCount(node), MAX_GRID_COLUMNS + 1);
  const parts = Array.from({ length }, (_, i) => partEntry(node, i, lookup));
  return new Map(parts.map(({ name, text, preview }, i) => [name || String(i), preview ?? text]));
}
