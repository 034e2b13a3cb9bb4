import { decodeRaw } from '../../../common/files/raw-text';
import {
  EXCEPTION_NAME,
  type Declaration,
  type Entry,
  type Label,
} from '../../../common/model/entry';
import type { Location } from '../../../common/model/location';

// Text is read as bytes: it may hold NUL or invalid UTF-8, which sql.js would cut or replace.
export const atom = (column: string): string =>
  `(SELECT CAST(value_content AS BLOB) FROM value_atoms WHERE value_id = ${column})`;

const missing = (id: number): string => `value ${id} is missing`;

/** `bytes` is what `atom` selected for that id. */
export function atomText(id: number, bytes: Uint8Array | null): string {
  return bytes ? decodeRaw(bytes) : `<damaged: ${missing(id)}>`;
}

export const ENTRY_COLUMNS = `
  child_scope_id, coalesce(message_value_id, 0), coalesce(location_value_id, 0),
  ${atom('data_value_id')}, elapsed_start_ns, elapsed_end_ns, is_result, entry_type, rowid,
  data_value_id`;

export type EntryRow = [
  children: number | null,
  message: number,
  location: number,
  data: Uint8Array | null,
  startNs: number,
  endNs: number | null,
  isResult: number | null,
  type: string | null,
  id: number,
  dataId: number | null,
];

export function toEntry(row: EntryRow, { name, location }: Label): Entry {
  const [children, , , data, startNs, endNs, isResult, type, id, dataId] = row;
  // A negative list holds the parts of a large value.
  const isScope = children !== null && children > 0;
  const valueRole = isResult ? 'result' : name === EXCEPTION_NAME ? 'exception' : 'value';
  return {
    id,
    role: isScope ? 'scope' : valueRole,
    tag: String(type ?? 'value'),
    name,
    text: dataId === null ? '' : atomText(dataId, data),
    damage: dataId === null || data ? undefined : missing(dataId),
    location,
    startNs: Number(startNs),
    endNs: endNs === null ? undefined : Number(endNs),
    outcome: !isScope ? undefined : endNs === null ? 'unfinished' : 'returned',
    children: children === null ? undefined : Number(children),
  };
}

/** A name, with any modules before it and any type after it. */
const DECLARED_NAME = /^((?:\p{Lu}[\p{L}\d_']*\.)*([\p{L}_$][\p{L}\d_$']*))(?: ?: |$)/u;

/** ppx_minidebug stores only a text, so `Cart.add : int` is read as `Cart.add` and `add`. */
export function declarationOf(name: string): Declaration | undefined {
  const match = DECLARED_NAME.exec(name);
  return match ? { qualifiedName: match[1]!, shortName: match[2]! } : undefined;
}

export function parseLocation(text: string): Location | undefined {
  const match = /:(-?\d+):(-?\d+)-(-?\d+):(-?\d+)$/.exec(text);
  if (!match) return undefined;
  return {
    path: text.slice(0, match.index),
    startLine: Number(match[1]),
    startColumn: Number(match[2]),
    endLine: Number(match[3]),
    endColumn: Number(match[4]),
    columnUnit: 'byte',
  };
}

/** ppx_minidebug names branches and loops in a way of its own, and a binding spans just its name. */
export function isCall(name: string, at: Location | undefined): boolean {
  if (/^(then|else|for|while):|^<(match|for|while) /.test(name)) return false;
  if (!at || at.startLine === 0) return true;
  const length = at.startLine === at.endLine ? at.endColumn - at.startColumn : NaN;
  return !/^[({[]/.test(name) && length !== Buffer.byteLength(name.replace(/ : .*/s, ''));
}
