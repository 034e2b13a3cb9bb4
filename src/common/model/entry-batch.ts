// The fast way through a whole trace. `Trace.scan` returns entries a batch at a time, and a batch
// answers questions by index, so that a pass over millions of entries makes no object for each.
import type { Entry, Label, Role, Write } from './entry';
import type { BatchCursor, EntryId, ScopeId, ValueKey } from './ids';
import type { Value } from './value';

/**
 * Consecutive entries, in the order that they began. The parts of values are not among them. Each
 * `i` is an index from 0 to `count - 1`.
 */
export interface EntryBatch {
  count: number;
  /** The cursor from which to read the next batch. This batch's own cursor is one less. */
  next: BatchCursor;
  /** Why entries are missing from this batch. */
  damage?: string;
  /**
   * False for an entry that is stored but not shown, such as a discarded scope. The entries under
   * such a scope are not shown either, although this may return true for them.
   */
  isInTree(i: number): boolean;
  /** The first index from `i` on whose entry may pass the prefilter, or else `count`. */
  seek(i: number, prefilter: Prefilter): number;
  parent(i: number): ScopeId;
  /** The index of a scope's own entry, or -1 if that is not in this batch. */
  indexOf(scope: ScopeId): number;
  /** The entry's id as a scope, or `NOT_A_SCOPE` if it is a value. */
  scope(i: number): ScopeId;
  id(i: number): EntryId;
  /** The entry's index among its siblings. */
  position(i: number): number;
  role(i: number): Role;
  /** These two are the same as a test of `role`, but quicker in some formats. */
  isResult(i: number): boolean;
  isMutation(i: number): boolean;
  /** The target of a write. Its label has only the source of the target, such as `grid[i][j]`. */
  write(i: number): Write | undefined;
  /** True for an exception, and for a scope that an exception ended. */
  threw(i: number): boolean;
  startNs(i: number): number;
  /** `Infinity` for a scope that never finished. */
  endNs(i: number): number;
  label(i: number): Label;
  /** The whole value as text, with all its parts. */
  text(i: number): string;
  /** `NO_VALUE_KEY` if the entry's value has none. */
  textKey(i: number): ValueKey;
  value(i: number): Value;
  entry(i: number): Entry;
}

/** Cheap tests with which a search skips most entries without turning their values into text. */
export interface Prefilter {
  /**
   * If given, every match has this text in its name, location or value, ignoring case. It is
   * printable ASCII, so a reader may look for it in the stored bytes.
   */
  needle?: string;
  /** Every mutation passes, whatever its label and its value. */
  passesMutations?: boolean;
  passesLabel(label: Label): boolean;
  mayPassKey(textKey: ValueKey): boolean;
  mayPassNumber(number: number): boolean;
}

/** What a caller can tell a reader to make a scan faster. The reader may ignore both. */
export interface ScanHints {
  /** A finished batch whose buffers the reader may reuse. */
  reusable?: EntryBatch;
  /** The reader may leave out the entries that cannot pass this. */
  prefilter?: Prefilter;
}
