// An entry is one row of a trace's tree: a scope, such as a call, or a value that a scope holds.
import type { EntryId, ListId, ObjectId, ScopeId } from './ids';
import type { Location, Point } from './location';
import type { SiteKind } from './site';
import type { StackFrame } from './value';

/**
 * A `write` is an assignment. A `mutation` is the value that `this` or an argument has at the end of
 * a call that has changed it. An `output` is what a method of `console` printed.
 */
export type Role = 'scope' | 'value' | 'result' | 'exception' | 'write' | 'mutation' | 'output';

/** How a scope ended. ppx_minidebug does not record unwinding, so its scopes never say `threw`. */
export type Outcome = 'returned' | 'threw' | 'unfinished';

/**
 * The name of an entry that holds a thrown value. ppx_minidebug stores it, and we show the same.
 */
export const EXCEPTION_NAME = '<exception>';

export interface Entry {
  /** Missing for a native scope, which `children` identifies, and for a part of a native value. */
  id?: EntryId;
  role: Role;
  /** For a scope, its marker's mode: `debug`, `track` or `diagn`. For other entries, `value`. */
  tag: string;
  /** The name as it is shown. `Label.declaration` has its pieces. */
  name: string;
  /** The value as text, or only its head (`Array(30)`) if it unfolds. Empty for a scope. */
  text: string;
  /** For a value that unfolds, the start of its full text, on one line. */
  preview?: string;
  location?: Location;
  /** Times count from the start of the process. The parts of a native value have none. */
  startNs?: number;
  endNs?: number;
  outcome?: Outcome;
  /** The list of a scope's children, or of the parts of a value that unfolds. */
  children?: ListId;
  /** Which object the value is. Only our own format has this, from version 3 on. */
  identity?: ObjectId;
  /** The kind of the entry's site. Only our own format has this. */
  kind?: SiteKind;
  /** The variable whose value this is or, for a write, that the target starts with. */
  variable?: Variable;
  /** For a write, where the value went. */
  write?: Write;
  /** For a mutation, the entry that has the value at the start of the call. */
  before?: EntryId;
  /** For a mutation, how its value differs from that of `before`. */
  mutation?: Mutation;
  /** The stack of the error that the value is, or that a log or the console was given. */
  stack?: StackFrame[];
  /** The entry is a `log.table`, and its parts are the table's rows. */
  isTable?: boolean;
  /** The entry is a placeholder for entries that could not be read, and `text` says why. */
  isDamage?: boolean;
  /** Why the entry's value could not be read. Its `text` is then only a placeholder. */
  damage?: string;
  /** In a comparison of two runs, how the entry differs from the old run. */
  change?: Change;
}

/** A parameter, a binding or `this`. Only our own format tells them from other values. */
export interface Variable {
  name: string;
  /** Where its name is declared, in the file of the entry. `this` is declared nowhere. */
  declaredAt?: Point;
}

/** The target of an assignment. For `grid[2][3] = 7`, `root` is `grid` and `path` is `['2', '3']`. */
export interface Write {
  /** A variable, `this` or, under the marker word `all`, the source of any other expression. */
  root: string;
  /** Each step is named as in `Value.name`. It is empty for a write to a variable. */
  path: string[];
  /** The target as the source has it, such as `grid[i][j]`. */
  source: string;
  /** The object that has the property, if that is known. */
  owner?: ObjectId;
  /** How many writes at the same site were not kept, between the previous kept one and this. */
  skipped: number;
}

/** What a call has changed in an object. */
export interface Mutation {
  /** The first few changes. There are none if all of them lie beyond what was recorded. */
  parts: MutatedPart[];
  hasMore: boolean;
}

/** A part that was added has no `old` text, and one that was removed has no `new` text. */
export interface MutatedPart {
  /** The path inside the value, such as `.items[2]`. A member of a set has the path of the set. */
  path: string;
  old?: string;
  new?: string;
  /** The new element is an object that the array had before, at this index. */
  movedFrom?: number;
}

export interface PlacedEntry {
  /** The entry's index among its siblings. */
  position: number;
  entry: Entry;
}

/** Identifies a child without reading its name or value. */
export interface ChildKey {
  /** `NOT_A_SCOPE` if the child is a value, which `id` then identifies. */
  scope: ScopeId;
  id: EntryId;
}

/** How an entry differs between two runs. */
export type Change =
  /** The entry itself is the same, but something under it differs. */
  | { kind: 'holds' }
  | { kind: 'inserted' | 'deleted' }
  /** `parts` are the first few parts of the value that differ. */
  | { kind: 'changed'; parts: ChangedPart[]; hasMore: boolean };

export interface ChangedPart {
  /** The path inside the value, such as `.items[2]`. It is empty for the whole value. */
  path: string;
  old: string;
  new: string;
}

/** What all the entries from one site share: their name and their location. */
export interface Label {
  /** Differs for each label of a trace. */
  key: number | string;
  /**
   * The name as it is shown, with any type: `Cart.add: number`. It is empty where each entry has a
   * header of its own, as with `log.entry`. The header is then the entry's text.
   */
  name: string;
  /** Missing if the name is not that of a declaration, as for a branch in OCaml. */
  declaration?: Declaration;
  location?: Location;
  /** True for a function and a `log.entry`; false for a binding, a branch and a loop. */
  isCall: boolean;
  /** Only our own format has this. */
  kind?: SiteKind;
  /** For a parameter, a binding and `this`. */
  variable?: Variable;
  /** For a write whose target starts with a variable: where that is declared, in the same file. */
  declaredAt?: Point;
}

/** The pieces of a label's name. The reader fills them in, so nothing else parses a name. */
export interface Declaration {
  /** Without the type: `Cart.add`. */
  qualifiedName: string;
  /** Also without the class or module: `add`. */
  shortName: string;
}

export function idOfScope(scope: Entry): ScopeId {
  return scope.children as ScopeId;
}
