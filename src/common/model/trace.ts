// The one interface through which everything reads a trace. Each file format implements it.
import type { ChildKey, Entry, Label, PlacedEntry } from './entry';
import type { EntryBatch, ScanHints } from './entry-batch';
import type { BatchCursor, EntryId, ListId, ScopeId } from './ids';
import type { RunInfo } from './run-info';
import type { SiteRecord } from './site';
import type { Value } from './value';

/**
 * A trace of any format and size. A method reads only what it returns, but blocks while it reads,
 * so the editor calls them in a worker thread. Any of them may throw `DamageError`.
 */
export interface Trace {
  readonly run: RunInfo;

  // Reading the tree, a page of children at a time. Start from the list `ROOTS`.
  childCount(list: ListId): number;
  children(list: ListId, offset: number, limit: number): Entry[];
  /** The first `limit` children that are results. */
  results(list: ListId, limit: number): PlacedEntry[];
  /** Like `children`, but much cheaper, since it reads no names or values. */
  childKeys(list: ListId, offset: number, limit: number): ChildKey[];
  /** Returns nothing if the trace has no such scope. */
  scopeInfo(scope: ScopeId): ScopeInfo | undefined;
  /** The scope's index among its siblings. */
  positionOf(scope: ScopeId): number;

  // Reading all entries in the order that they began.
  /** The first batch at or after `cursor`. Start at 0, and go on from each batch's `next`. */
  scan(cursor: BatchCursor, hints?: ScanHints): EntryBatch | undefined;
  /** The cursor of the last batch. */
  lastCursor(): BatchCursor;
  /** The cursor of the last batch before `cursor`, for reading backwards. */
  cursorBefore(cursor: BatchCursor): BatchCursor | undefined;

  /** Takes an entry's `id`. A part of a value has none, so for that it takes its `children`. */
  value(id: EntryId | ListId): Value | undefined;
  /** The rows of a `log.table`. `list` is the `children` of an entry that `isTable`. */
  grid(list: ListId): Grid;
  /** The source that a location's `path` names, if the format stores sources. */
  source(path: string): StoredSource | undefined;
  /** Takes in what a running program has written since the trace was opened or last refreshed. */
  refresh(): void;
  close(): void;
}

/** What can be learnt about a scope from its id alone. */
export interface ScopeInfo {
  /** Always less than the scope's own id, so a loop that follows parents ends. */
  parent: ScopeId;
  label: Label;
  /** `Infinity` if the scope never finished. */
  endNs: number;
}

export interface Grid {
  columns: string[];
  rows: string[][];
}

/** A traced file as it was when the program ran. */
export interface StoredSource {
  text: string;
  /** All of the file's sites, also those that the program never reached. */
  sites: SiteRecord[];
}
