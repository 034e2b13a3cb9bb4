import type { Location } from './location';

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
  /** Things to know about this trace, as sentences. */
  notices: string[];
}

/**
 * A trace of any format and size. Calls read only what they return, and block while they do, so
 * an editor makes them in a worker. They throw `InputError` on damage.
 */
export interface Trace {
  readonly run: RunInfo;
  childCount(list: ListId): number;
  children(list: ListId, offset: number, limit: number): Entry[];
  /** The first `limit` children that are results. */
  results(list: ListId, limit: number): PlacedEntry[];
  close(): void;
}
