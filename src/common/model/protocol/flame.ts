// The flame graph, and the table of functions beside it.
import type { ScopeId } from '../ids';
import type { SearchMask } from './search';

/** `leftHeavy` merges the calls that have the same path, and puts the longest first. */
export type FlameOrder = 'time' | 'leftHeavy';

export interface FlameRequest {
  order: FlameOrder;
  /** The time in view. If it is missing, the whole trace is. */
  span?: [fromNs: number, toNs: number];
  widthPx: number;
  firstRow: number;
  rowCount: number;
  selectedScope: ScopeId;
}

/** One scope, or `count` scopes that are drawn as one. */
export interface Bar {
  row: number;
  fromNs: number;
  toNs: number;
  name: string;
  /** The longest of the bar's scopes. */
  scope: ScopeId;
  count: number;
  threw: boolean;
  isSelected: boolean;
  /** The searches that the bar matches. */
  matches: SearchMask;
  /** The searches that have a match under the bar. */
  paths: SearchMask;
}

export interface Flame {
  bars: Bar[];
  /** The time that the whole graph covers. */
  extent: [fromNs: number, toNs: number];
  /**
   * Concurrent scopes are drawn in lanes, one below another. This has the first row of each lane,
   * followed by the total number of rows.
   */
  laneRows: number[];
  /** How much of the trace has been read, from 0 to 1. */
  progress: number;
  /** Tells the user about scopes that are too deep or too many to draw. */
  note?: string;
}

export interface FunctionTimes {
  name: string;
  /** `file:line`, or empty. */
  place: string;
  calls: number;
  totalNs: number;
  selfNs: number;
  longestCall: ScopeId;
}

export type FunctionColumn = 'name' | 'calls' | 'totalNs' | 'selfNs';
