// What the details pane shows for the selected entry.
import type { Change } from '../entry';
import type { ListId } from '../ids';
import type { HeatMap, NonFiniteOrigin } from '../numbers';
import type { Grid } from '../trace';

export interface Details {
  title: string;
  /** Short phrases for under the title: the entry's id, location and times. */
  facts: string[];
  /** The entry's own value or, for a scope, its values and results. */
  parts: DetailsPart[];
  grid?: Grid;
  heatMaps: HeatMap[];
  origin?: NonFiniteOrigin;
}

/** A value, or a part of one. */
export interface DetailsPart {
  name: string;
  text: string;
  /** If the value unfolds, what to pass to the request `parts`. */
  list?: ListId;
  change?: Change;
}
