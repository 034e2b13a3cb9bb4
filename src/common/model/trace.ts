import type { Location } from './location';
import type { SiteRecord } from './site';
import type { Value } from './value';

/**
 * Names a list of children. Scopes have positive lists and unfolded values negative ones. Several
 * entries can share a list, so a place in the tree is a path, not an id.
 */
export type ListId = number;

export const ROOTS: ListId = 0;

export type Role = 'scope' | 'value' | 'result' | 'exception';

/** How a scope ended. ppx_minidebug does not record unwinding, so its scopes never say `threw`. */
export type Outcome = 'returned' | 'threw' | 'unfinished';

export interface Entry {
  /** Tells apart the values and results that scopes hold. A scope is known by its `children`. */
  id?: number;
  role: Role;
  /** The marker's mode (`debug`, `track`, `diagn`) for a scope, else `value`. */
  tag: string;
  name: string;
  /** The value; for one that unfolds, its head. Empty for a scope. */
  text: string;
  /** The start of a value that unfolds, on one line. */
  preview?: string;
  location?: Location;
  /** Since the start of the process. Parts of a native value have no time of their own. */
  startNs?: number;
  endNs?: number;
  outcome?: Outcome;
  children?: ListId;
  /** Its parts are the rows of a `log.table`. */
  isTable?: boolean;
  /** It stands for what could not be read, and `text` says why. */
  isDamage?: boolean;
  /** Why a part of it could not be read. Its `text` is then only a placeholder. */
  damage?: string;
  /** How it differs from the run that this one is compared with. */
  change?: Change;
}

export type Change =
  /** It is the same itself, but something under it is not. */
  | { kind: 'holds' }
  | { kind: 'inserted' | 'deleted' }
  /** `parts` are the first few that differ. */
  | { kind: 'changed'; parts: ChangedPart[]; hasMore: boolean };

export interface ChangedPart {
  /** Empty for the whole value. */
  path: string;
  old: string;
  new: string;
}

/** The least that identifies a child: for a scope its list, else 0 and its `id`. */
export interface ChildKey {
  scope: ListId;
  id: number;
}

/** What all the entries from one place in the source share. */
export interface Label {
  key: number | string;
  /** Empty if each entry has a header of its own, which is then its text. */
  name: string;
  /** Shorter names that mean it too: for `Cart.add: number`, `Cart.add` and `add`. */
  aliases?: string[];
  location?: Location;
  /** False for bindings, branches and loops. */
  isCall: boolean;
}

export interface ScopeFacts {
  /** Always less than the scope's own id, so a climb ends. */
  parent: ListId;
  label: Label;
  /** Infinite if unfinished. */
  endNs: number;
}

/** Cheap tests, by which a search passes over most entries without making their text. */
export interface Sieve {
  /** If given, each match has this in its name, place or text, but for case. Printable ASCII. */
  needle?: string;
  passesLabel(label: Label): boolean;
  mayPassKey(textKey: number): boolean;
  mayPassNumber(number: number): boolean;
}

export interface ScanHints {
  /** A batch that is no longer in use. Its memory may be. */
  spent?: EntryBatch;
  /** Entries that cannot pass may be left out. */
  sieve?: Sieve;
}

/** The entries of scopes, without the parts of values, in the order that they began. */
export interface EntryBatch {
  count: number;
  /** The cursor of the next batch. */
  next: number;
  /** Why entries are missing here. */
  damage?: string;
  /** False for one that the trace leaves out, along with all that is under it. */
  isListed(i: number): boolean;
  /** The first index from `i` on that may pass, or `count`. */
  seek(i: number, sieve: Sieve): number;
  parent(i: number): ListId;
  /** The index of a scope, or -1 if it is not in this batch. */
  indexOf(scope: ListId): number;
  /** As in `ChildKey`. */
  scope(i: number): ListId;
  id(i: number): number;
  /** Among its siblings. */
  position(i: number): number;
  isResult(i: number): boolean;
  /** An exception, or a scope that one unwound. */
  threw(i: number): boolean;
  startNs(i: number): number;
  /** Infinite if unfinished. */
  endNs(i: number): number;
  label(i: number): Label;
  /** The whole value, with all its parts. */
  text(i: number): string;
  /** Entries with the same key have the same text; 0 if there is no such key. */
  textKey(i: number): number;
  value(i: number): Value;
  entry(i: number): Entry;
}

export interface Grid {
  columns: string[];
  rows: string[][];
}

export interface PlacedEntry {
  /** Index among its siblings. */
  position: number;
  entry: Entry;
}

export interface RunInfo {
  format: 'typetrace' | 'ppx_minidebug';
  name?: string;
  command?: string;
  /** ISO 8601. */
  startedAt?: string;
  /** The folder that relative source paths start from, on the machine that ran the program. */
  root?: string;
  exitCode?: number;
  /** The file is that of a program that was killed, or is running as process `pid`. */
  isUnfinished: boolean;
  pid?: number;
  /** Tells that process from a later one with the same PID. */
  processMark?: string;
  /** Why recording stopped before the program did, as a sentence. */
  stopped?: string;
  /** A scope shows only its last children, after a remark that stands for the others. */
  keepsLast?: boolean;
  /** For a text log: what it says of time, and so how exact the durations are. */
  logTimes?: 'none' | 'starts' | 'durations';
}

/** A traced file as it was when the program ran. */
export interface StoredSource {
  text: string;
  /** Those that were never reached too. */
  sites: SiteRecord[];
}

/**
 * A trace of any format and size. Calls read only what they return, and block while they do, so
 * an editor makes them in a worker. They throw `DamageError` on damage.
 */
export interface Trace {
  readonly run: RunInfo;
  childCount(list: ListId): number;
  children(list: ListId, offset: number, limit: number): Entry[];
  /** The first `limit` children that are results. */
  results(list: ListId, limit: number): PlacedEntry[];
  childKeys(list: ListId, offset: number, limit: number): ChildKey[];
  /** Missing for an id that is no scope of this trace. */
  scopeFacts(scope: ListId): ScopeFacts | undefined;
  /** The position of a scope among its siblings. */
  positionOf(scope: ListId): number;
  /** Reads the whole trace a batch at a time, from cursor 0 until there is none. */
  scan(cursor: number, hints?: ScanHints): EntryBatch | undefined;
  /** The cursor of the last batch. */
  lastCursor(): number;
  /** For reading backwards. A batch's own cursor is one less than its `next`. */
  cursorBefore(cursor: number): number | undefined;
  /** By an entry's `id` or, for a part of a value, its `children`. */
  value(id: number): Value | undefined;
  /** The parts of an entry that `isTable`. */
  grid(list: ListId): Grid;
  /** By the path of a location, if the format keeps sources. */
  source(path: string): StoredSource | undefined;
  /** Moves on to what a writer has committed since. */
  refresh(): void;
  close(): void;
}
