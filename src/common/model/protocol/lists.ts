// The flat lists in the panel: what the program printed, and the appearances of one object. Their
// lines are in the order of recording, and are named by their index.
import type { Address } from '../address';
import type { ObjectId } from '../ids';
import type { ShownEntry } from './shown-entry';

export type ListSubject = { of: 'output' } | { of: 'object'; identity: ObjectId };

export interface ListLine extends ShownEntry {
  index: number;
  /** The name of the call that the entry is in. It is empty outside any call. */
  caller: string;
  source?: { path: string; line: number };
}

export interface ListWindow {
  lines: ListLine[];
  /** The number of lines that have been found so far. */
  total: number;
  /** How much of the trace has been read, from 0 to 1. */
  progress: number;
}

/** Where a line of a list is in the tree. */
export interface LineTarget {
  address?: Address;
  /** Tells the user why the line's own entry is not in the tree. */
  note?: string;
}

/** Which of an object's appearances a row is. */
export interface Appearance {
  /** The number of appearances before the row's. */
  index: number;
  total: number;
}
