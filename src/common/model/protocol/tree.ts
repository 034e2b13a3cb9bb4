// The tree as the page sees it: a flat list of rows, in which an unfolded entry is followed by its
// children. A row is named by its index in that list. Only the page's own requests change the list,
// so an index stays valid between them.
import type { Address } from '../address';
import type { Change, Outcome } from '../entry';
import type { ScopeId } from '../ids';
import type { SearchMask } from './search';
import type { ShownEntry } from './shown-entry';

/** A scope's `identity` is that of its result. */
export interface Row extends ShownEntry {
  index: number;
  /** The index of the parent's row, or -1 for a top row. */
  parent: number;
  /** The top rows have depth 0. */
  depth: number;
  inputs?: ScopeInputs;
  /** A scope's result or, if it threw, its exception. */
  summary?: string;
  /** Where in the source the entry was recorded. The path is cut like `text`. */
  source?: { path: string; line: number };
  /** The row's own id if it is a scope, or else the id of the scope that holds it. */
  scope: ScopeId;
  startNs?: number;
  elapsedNs?: number;
  outcome?: Outcome;
  /** Missing if the row has nothing to unfold. */
  isExpanded?: boolean;
  /** The row's index among the rows of its siblings. */
  position: number;
  /** The number of rows under the same parent, this one included. */
  siblings: number;
  /** The searches that this row matches. */
  matches: SearchMask;
  /** The searches that have a match under this row. */
  paths: SearchMask;
  holdsException: boolean;
  holdsUnfinished: boolean;
  change?: Change;
  /** If `summary` shows a scope's only result, how that result has changed. */
  resultChange?: Change;
}

/** A call's arguments, or an iteration's variables. */
export interface ScopeInputs {
  of: 'call' | 'iteration';
  /** Where they belong in the scope's name, which may go on with a type: `add(1): number`. */
  nameLength: number;
  /** An argument has no `name` if its place in this list is its place in the call. */
  values: { name?: string; text: string }[];
}

/** How many ancestors of the first row in view stay pinned at the top of the tree. */
export const STICKY_ROWS = 3;

export interface RowWindow {
  /** The rows that were asked for, and the nearest `STICKY_ROWS` ancestors of each. */
  rows: Row[];
  /** The number of rows in the whole list. */
  total: number;
}

export interface TreeOptions {
  /** Show a scope's result in its own row. */
  valuesFirst: boolean;
  /** Show only scopes. */
  compact: boolean;
  /** Show only matches and the scopes above them. */
  prune: boolean;
}

/** Where the user is in the tree, as indices of rows. */
export interface TreeCursor {
  /** The first row in view. It is fractional while that row is partly scrolled out. */
  topRow: number;
  selected: number;
}

/** The unfolded entries in tree order, each as its depth and its index among its siblings. */
export type Unfolded = [depth: number, position: number][];

/**
 * What is unfolded, focused on and selected. It goes by names, so it carries over to another run.
 */
export interface Bookmark {
  /** In tree order. */
  unfolded: [depth: number, step: BookmarkStep][];
  focus: BookmarkStep[];
  selected: BookmarkStep[];
}

/**
 * Names a child: `nth` siblings before it have the same name. Far down a long list names are not
 * read; `nth` is then -1, and `position` names the child.
 */
export type BookmarkStep = [name: string, nth: number, position: number];

/**
 * A change to the list of rows or to the selection. Those that act on a row take the selected one.
 */
export type TreeChange =
  | { do: 'expand'; isExpanded: boolean }
  | { do: 'expandToDepth'; depth: number }
  | { do: 'setOptions'; options: TreeOptions }
  | { do: 'focus'; scope: ScopeId }
  | { do: 'reveal'; address: Address }
  | { do: 'goToBookmark'; bookmark: Bookmark }
  | { do: 'nextMatch'; slot: number; step: 1 | -1; fromTop?: boolean }
  | { do: 'nextDifference'; step: 1 | -1 }
  | { do: 'firstDivergence' }
  /** Shows the entries and the matches that have arrived since the rows were last listed. */
  | { do: 'catchUp'; followsTail: boolean };

export interface TreeChangeResult {
  /** It points at the same entries as before, unless the change moves the selection. */
  cursor: TreeCursor;
  /** The scope whose children are the top rows. */
  focus: { scope: ScopeId; name: string };
  /** Tells the user why less happened than was asked for. */
  note?: string;
}
