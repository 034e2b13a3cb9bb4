// What the explorer shows of numbers: tensors, where a NaN came from, and plots.
import type { Point } from './location';
import type { ScopeId } from './ids';

export interface HeatMap {
  name: string;
  summary: string;
  shape: number[];
  /** The lengths of the corner that was stored. */
  stored: number[];
  /** In row-major order. They are text, since JSON has no NaN. */
  cells: string[];
}

/** A NaN or an infinity, and how it came about. */
export interface NonFiniteOrigin {
  id: string;
  number: string;
  /** With the path inside the value. */
  name: string;
  value: string;
  location?: string;
  /** The scopes from the root down. */
  path: { id: string; name: string }[];
  call?: { id: string; name?: string; inputs: { name: string; value: string }[] };
}

/** A number that is recorded again and again. */
export interface PlotSubject {
  name: string;
  isResult: boolean;
  /** These tell it from others of that name. In another run, lines may have moved. */
  call: string;
  place?: Point & { file: string };
  /** Inside the value. */
  path: string[];
}

export interface Plottable {
  subject: PlotSubject;
  /** Of the numbers in its value. */
  paths: string[][];
}

export interface Sample {
  /** How many came before it. */
  nth: number;
  /** Text if it is not finite. */
  value: number | string;
  scope: ScopeId;
  position: number;
}

export interface Plot {
  /** Of this run, and then of any that it is compared with. */
  curves: { count: number; samples: Sample[] }[];
  progress: number;
}
