import type { ObjectId } from '../ids';

/** How many searches can be on at once. Each has a slot, which gives it its colour. */
export const SEARCH_SLOTS = 4;

/** A set of searches: bit 0 stands for the search in slot 0, and so on. */
export type SearchMask = number;

/** `any` is NaN and the infinities. */
export type NonFiniteKind = 'any' | 'nan';

/** An entry matches if it meets all the conditions that are given. */
export interface SearchQuery {
  text: string;
  isRegex: boolean;
  /** Without this, case counts only if `text` has a capital letter. */
  matchesCase?: boolean;
  threw: boolean;
  /** Only calls of functions match. */
  callsOnly?: boolean;
  slowerThanNs?: number;
  /** Only values that hold such a number match. "Next match" then goes in order of execution. */
  nonFinite?: NonFiniteKind;
  /** Only entries match whose value is or holds this object, or that write into it. */
  object?: ObjectId;
  /**
   * A regular expression. The scopes above a match are highlighted, up to the first one whose name
   * or location matches this. For example, `main` keeps `main` from lighting up for every match.
   */
  quietPath: string;
}

export interface SearchStatus {
  count: number;
  /** From 0 to 1. */
  progress: number;
  state: 'running' | 'done' | 'cancelled';
  error?: string;
}
