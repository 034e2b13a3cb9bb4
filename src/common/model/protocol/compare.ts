import type { ScopeId } from '../ids';

/** The user's choice that a scope of the old run is to be compared with one of the new run. */
export type Pin = [old: ScopeId, next: ScopeId];

export interface CompareRequest {
  /** The old run's trace. By default it is the run before this one. */
  path?: string;
  /** A regular expression for text whose differences do not count. */
  ignore: string;
  pins: Pin[];
}

/** The scope that a row stands for in each of the two runs. */
export interface ComparedScopes {
  old?: ScopeId;
  new?: ScopeId;
}

export const MAX_COUNTED_DIFFERENCES = 10_000;

export interface ComparisonStatus {
  /** The name of the old run's file. */
  name: string;
  state: 'reading' | 'counting' | 'done';
  /** From 0 to 1. */
  progress: number;
  /** The number of differences that have been found so far. */
  count: number;
  /** Sentences about what could not be compared. They are complete once `state` is `done`. */
  notes?: string[];
  error?: string;
}
