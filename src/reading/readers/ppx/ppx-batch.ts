import { EXCEPTION_NAME, type Entry, type Label, type Role } from '../../../common/model/entry';
import type { EntryBatch } from '../../../common/model/entry-batch';
import {
  NOT_A_SCOPE,
  type BatchCursor,
  type EntryId,
  type ScopeId,
  type ValueKey,
} from '../../../common/model/ids';
import type { Value } from '../../../common/model/value';
import { isScopeId } from '../list-ids';
import type { AtomStore } from './atom-store';
import type { ChildLists } from './child-lists';
import type { RowValues } from './row-values';
import { Column, isIntact, type ScanRow } from './rows';

/** Where a batch finds what its rows only refer to. */
export interface PpxStores {
  atoms: AtomStore;
  lists: ChildLists;
  values: RowValues;
}

/** Rows of the table `entries` as a batch. Their texts are read only when they are asked for. */
export class PpxBatch implements EntryBatch {
  readonly count: number;
  damage?: string;
  private indexByScope: Map<ScopeId, number> | undefined;

  constructor(
    private readonly rows: ScanRow[],
    readonly next: BatchCursor,
    private readonly stores: PpxStores,
  ) {
    this.count = rows.length;
  }

  isInTree(i: number): boolean {
    return isIntact(this.rows[i]!);
  }

  /** Skips nothing, because the scanner applies the prefilter in its SQL where it can. */
  seek(i: number): number {
    return i;
  }

  parent(i: number): ScopeId {
    return this.rows[i]![Column.Parent];
  }

  indexOf(scope: ScopeId): number {
    if (!isScopeId(scope)) return -1;
    this.indexByScope ??= new Map(
      this.rows.map((row, i) => [isIntact(row) ? this.scope(i) : NOT_A_SCOPE, i]),
    );
    return this.indexByScope.get(scope) ?? -1;
  }

  scope(i: number): ScopeId {
    const children = this.rows[i]![Column.Children];
    return isScopeId(children) ? children : NOT_A_SCOPE;
  }

  id(i: number): EntryId {
    return this.rows[i]![Column.Id];
  }

  position(i: number): number {
    return this.stores.lists.positionOf(this.parent(i), this.rows[i]![Column.Seq]);
  }

  role(i: number): Role {
    if (this.scope(i) !== NOT_A_SCOPE) return 'scope';
    if (this.threw(i)) return 'exception';
    return this.isResult(i) ? 'result' : 'value';
  }

  /** ppx_minidebug does not record writes. */
  write(): undefined {
    return undefined;
  }

  isMutation(): boolean {
    return false;
  }

  isResult(i: number): boolean {
    return Boolean(this.rows[i]![Column.IsResult]);
  }

  /** ppx_minidebug records the exception itself, but not which scopes it ended. */
  threw(i: number): boolean {
    if (this.scope(i) !== NOT_A_SCOPE) return false;
    return this.stores.atoms.text(this.rows[i]![Column.NameAtom]) === EXCEPTION_NAME;
  }

  /** A damaged file may hold something other than a number here, which then counts as 0. */
  startNs(i: number): number {
    return Number(this.rows[i]![Column.StartNs]) || 0;
  }

  endNs(i: number): number {
    return Number(this.rows[i]![Column.EndNs] ?? Infinity) || 0;
  }

  label(i: number): Label {
    const row = this.rows[i]!;
    return this.stores.atoms.label(row[Column.NameAtom], row[Column.LocationAtom]);
  }

  text(i: number): string {
    return this.stores.values.text(this.rows[i]!);
  }

  textKey(i: number): ValueKey {
    return this.stores.values.key(this.rows[i]!);
  }

  value(i: number): Value {
    return this.stores.values.value(this.rows[i]!);
  }

  entry(i: number): Entry {
    return this.stores.lists.entryById(this.id(i));
  }
}
