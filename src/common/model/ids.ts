// The kinds of number that name something in a trace. All are plain numbers at run time. The type
// checker accepts a plain number for any of them, but never one kind in place of another.

type Id<Kind extends string> = number & { readonly idKind?: Kind };

/**
 * Names a scope, and also the list of its children. Ids start at 1, and a scope's id is always
 * greater than its parent's.
 */
export type ScopeId = Id<'scope'>;

/** Names the list of a value's parts, such as an object's properties. It is negative. */
export type PartsId = Id<'parts'>;

/** In a comparison of two runs, names a list that only the old run has. See `toOldRunList`. */
export type OldRunListId = Id<'old run list'>;

/**
 * Names a list of children. Equal values share one list of parts, so a row of the tree is named by
 * an `Address` and not by an id.
 */
export type ListId = ScopeId | PartsId | OldRunListId;

/** Names one entry, whether a scope or a value. Ids grow in the order that the entries began. */
export type EntryId = Id<'entry'>;

/** Names one batch of entries in `Trace.scan`. Cursors grow from 0, possibly with gaps. */
export type BatchCursor = Id<'batch'>;

/** Values with the same key have the same text, so work on one can be reused for the others. */
export type ValueKey = Id<'value'>;

/** Names one of the program's objects. It stays the same when the object changes. */
export type ObjectId = Id<'object'>;

/** The list of the top-level entries. It is also their parent. */
export const ROOTS: ScopeId = 0;

/** Stands in a field for a scope's id when the entry is not a scope. */
export const NOT_A_SCOPE: ScopeId = 0;

/** Stands for the key of a value that has none, such as a number. */
export const NO_VALUE_KEY: ValueKey = 0;

/** The old run's ids are moved down by this much, far below any `PartsId`. */
const OLD_RUN_OFFSET = 2 ** 46;

/** Whether the list holds the children of a scope, or the top-level entries. */
export function isScopeList(list: ListId): list is ScopeId {
  return list >= 0;
}

export function isOldRunList(list: ListId | EntryId): list is OldRunListId {
  return list < -OLD_RUN_OFFSET / 2;
}

/** Gives a list of the old run an id that no list of the new run has. */
export function toOldRunList(list: ListId): OldRunListId {
  return list - OLD_RUN_OFFSET;
}

/** The id that the list has in the old run's own trace. */
export function fromOldRunList(list: OldRunListId): ScopeId | PartsId {
  return list + OLD_RUN_OFFSET;
}
