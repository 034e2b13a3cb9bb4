// What the details pane shows for the selected entry.
import type { Change } from '../entry';
import type { ListId } from '../ids';
import type { HeatMap, NonFiniteOrigin } from '../numbers';
import type { Grid } from '../trace';
import type { StackFrame } from '../value';
import type { NamedObject, ShownEntry } from './shown-entry';

export interface Details {
  title: string;
  /** Short phrases for under the title: the entry's id, location and times. */
  facts: string[];
  /** The entry's own value or, for a scope, its values and results. */
  parts: DetailsPart[];
  /** Says that a long scope has values that are not among `parts`. */
  note?: string;
  /** The objects that the value is or holds, the outermost first. For a scope, its result's. */
  objects: NamedObject[];
  /** The value budget has cut one of `parts`. */
  isOverBudget?: boolean;
  grid?: Grid;
  heatMaps: HeatMap[];
  origin?: NonFiniteOrigin;
}

/** A value, or a part of one. */
export interface DetailsPart extends ShownEntry {
  /** If the value unfolds, what to pass to the request `parts`. */
  list?: ListId;
  change?: Change;
  /** It stands for all of its site's values in a scope, and this says so: `last of 100 writes`. */
  remark?: string;
  /** For an error, the calls that were running when it was made. */
  stack?: StackFrame[];
}
