// The two selections from the table `entries`. An `EntryRow` has all that an `Entry` needs. A
// `ScanRow` has only numbers, and is for reading many rows fast.
import { EXCEPTION_NAME, type Entry, type Role } from '../../../common/model/entry';
import { isScopeList, type EntryId, type ListId, type ScopeId } from '../../../common/model/ids';
import { isScopeId } from '../list-ids';
import { atomBytesSql, decodeAtom, missingAtomReason, type AtomStore } from './atom-store';

export const ENTRY_COLUMNS = `
  rowid, child_scope_id, coalesce(message_value_id, 0), coalesce(location_value_id, 0),
  data_value_id, ${atomBytesSql('data_value_id')}, elapsed_start_ns, elapsed_end_ns, is_result,
  entry_type`;

export type EntryRow = [
  id: number,
  children: number | null,
  nameAtom: number,
  locationAtom: number,
  textAtom: number | null,
  textBytes: Uint8Array | null,
  startNs: number,
  endNs: number | null,
  isResult: number | null,
  tag: string | null,
];

/** `Number` and `String` guard against a damaged file, whose columns can hold any type. */
export function toEntry(row: EntryRow, atoms: AtomStore): Entry {
  const [id, children, nameAtom, locationAtom, textAtom, textBytes, startNs, endNs, isResult, tag] =
    row;
  const { name, location } = atoms.label(nameAtom, locationAtom);
  const isScope = children !== null && isScopeId(children);
  const scopeOutcome = endNs === null ? 'unfinished' : 'returned';
  return {
    id,
    role: isScope ? 'scope' : valueRole(name, Boolean(isResult)),
    tag: String(tag ?? 'value'),
    name,
    text: textAtom === null ? '' : decodeAtom(textAtom, textBytes),
    damage: textAtom !== null && !textBytes ? missingAtomReason(textAtom) : undefined,
    location,
    startNs: Number(startNs),
    endNs: endNs === null ? undefined : Number(endNs),
    outcome: isScope ? scopeOutcome : undefined,
    children: children === null ? undefined : Number(children),
  };
}

function valueRole(name: string, isResult: boolean): Role {
  if (isResult) return 'result';
  return name === EXCEPTION_NAME ? 'exception' : 'value';
}

export const SCAN_COLUMNS = `
  rowid, scope_id, seq_id, coalesce(child_scope_id, 0), coalesce(message_value_id, 0),
  coalesce(location_value_id, 0), coalesce(data_value_id, 0), elapsed_start_ns, elapsed_end_ns,
  is_result`;

/** The indices of `SCAN_COLUMNS`. A scan keeps its rows as arrays, to save an object for each. */
export const Column = {
  Id: 0,
  Parent: 1,
  Seq: 2,
  Children: 3,
  NameAtom: 4,
  LocationAtom: 5,
  TextAtom: 6,
  StartNs: 7,
  EndNs: 8,
  IsResult: 9,
} as const;

/** `children` is `NOT_A_SCOPE` for an entry that has no list of children or of parts. */
export type ScanRow = [
  id: EntryId,
  parent: ScopeId,
  seq: number,
  children: ListId,
  nameAtom: number,
  locationAtom: number,
  textAtom: number,
  startNs: number,
  endNs: number | null,
  isResult: number | null,
];

/**
 * A scope's id is greater than its parent's. A row that breaks this rule is damaged, and following
 * parents from it might never end.
 */
export function isIntact(row: ScanRow): boolean {
  const parent = row[Column.Parent];
  const children = row[Column.Children];
  if (!Number.isInteger(parent + children) || !isScopeList(parent)) return false;
  return !isScopeId(children) || children > parent;
}
