// What the explorer shows of numbers: tensors, where a NaN came from, and plots.
import type { Point } from './location';
import type { ScopeId } from './ids';

export interface HeatMap {
  name: string;
  summary: string;
  shape: number[];
  /**
   * The shape of what was stored. Of a large tensor, that is only the first indices of each axis.
   */
  stored: number[];
  /** The stored elements in row-major order. They are text, since JSON has no NaN. */
  cells: string[];
}

/** A NaN or an infinity, and how it came about. */
export interface NonFiniteOrigin {
  /** The id of the entry that holds it. */
  id: string;
  number: string;
  /** The entry's name and the path inside its value, such as `weights[2][0]`. */
  name: string;
  value: string;
  location?: string;
  /** A sentence that says why the number may have come about before this entry. */
  note?: string;
  /** The scopes above the entry, from the root down. */
  path: { id: string; name: string }[];
  /** The call that made the value, and its arguments. */
  call?: { id: string; name?: string; inputs: { name: string; value: string }[] };
}

/** Says which number to plot: one that a site records again and again, or a variable's. */
export interface PlotSubject {
  name: string;
  isResult: boolean;
  /** `name` is that of a variable, whose writes count too, and `place` is where it is declared. */
  isVariable?: boolean;
  /**
   * The enclosing function. This and `place` tell the site from others with the same name. The
   * nearest site counts, since lines may have moved in another run.
   */
  call: string;
  place?: Point & { file: string };
  /** The path to the number inside the recorded value. */
  path: string[];
}

export interface Plottable {
  subject: PlotSubject;
  /** The paths to all the numbers in the value, for the user to choose from. */
  paths: string[][];
}

export interface Sample {
  /** How many values came before this one. Writes that were not kept count too. */
  nth: number;
  /** The writes just before this one were not kept. */
  followsGap?: boolean;
  /** NaN and the infinities are text, since JSON lacks them. */
  value: number | string;
  /** This and `position` say which entry holds the value. */
  scope: ScopeId;
  position: number;
}

export interface Curve {
  count: number;
  /** How many more values were written, but not kept in the trace. */
  skippedWrites?: number;
  samples: Sample[];
}

export interface Plot {
  /** This run's curve, and then the old run's if there is a comparison. */
  curves: Curve[];
  progress: number;
}
